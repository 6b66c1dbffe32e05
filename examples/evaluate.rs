//! Reads a CSV, workbook or lab file and prints the summary CSV.
//!
//! `cargo run --example evaluate -- FILE [YYYY-MM-DD]`

use std::error::Error;
use std::io::Write;
use std::process::ExitCode;
use std::time::SystemTime;

use mdl_calculator::{Day, read_studies, summary_csv};

fn run() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let path = std::path::PathBuf::from(
        arguments
            .next()
            .ok_or("Usage: evaluate FILE [YYYY-MM-DD]")?,
    );
    let today = match arguments.next() {
        Some(date) => date.to_string_lossy().parse()?,
        None => {
            Day::from_unix_days((SystemTime::UNIX_EPOCH.elapsed()?.as_secs() / 86_400).try_into()?)
        }
    };
    let about_file = |cause: &dyn Error| format!("{}: {cause}", path.display());
    let bytes = std::fs::read(&path).map_err(|cause| about_file(&cause))?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let imported = read_studies(&name, &bytes, today).map_err(|cause| about_file(&cause))?;
    for note in &imported.notes {
        eprintln!("{note}");
    }
    // The byte order mark is for Excel, and would trip a script that reads this output.
    Ok(std::io::stdout().write_all(
        summary_csv(&imported.studies, today)
            .trim_start_matches('\u{feff}')
            .as_bytes(),
    )?)
}

fn main() -> ExitCode {
    run().map_or_else(
        |problem| {
            eprintln!("{problem}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
