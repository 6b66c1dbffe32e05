//! Saving and the kept file, on a made-up browser and drive that can be told to fail.

mod failing_drive;
mod fakes;
mod first_release;
mod kept_file;
mod replacing;
mod saving;
