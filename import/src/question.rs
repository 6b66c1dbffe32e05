//! What the import can ask, and what can be answered.

use serde::{Deserialize, Serialize};

use crate::area::Area;
use crate::role::Role;
use mdl_engine::study::Kind;

/// What a question is about. A number is a column, unless it says otherwise.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Topic {
    /// Whether a file with both is imported for its samples or for its blanks.
    Contents,
    /// The hidden sheet of this name.
    HiddenSheet(String),
    UnclearTables,
    ResultColumns,
    OtherAnalytes,
    BlankColumns,
    AnalyteColumn,
    LevelColumn,
    /// The column for the date that has this role.
    DateColumn(Role),
    /// The column of flows for the sampling point of this name.
    FlowColumn(String),
    /// The kind of all a table's results.
    TableKind,
    /// The kind of the rows with this label.
    Label(String),
    /// Which label is that of the MDL spikes.
    SpikeLabel,
    /// Labels that only may be of this kind.
    DoubtfulLabels(Kind),
    Comma,
    DateOrder,
    FlaggedU,
    TooWide,
    Hidden,
    Struck,
    Uncalculated,
    Unfilled,
    Surrogates,
    MatrixSpikes,
    /// Results of this kind that are empty.
    Empty(Kind),
    EmptyNotDetected,
    Points,
    FlowAsTest,
    Dilution,
    NotDetectedFlag(usize),
    Rejected {
        column: usize,
        text: String,
    },
    Questioned {
        column: usize,
        text: String,
    },
    /// A comment rejects a result plainly, or only questions it.
    Remark {
        column: usize,
        is_plain: bool,
    },
    /// A text in an unused column sets some rows apart.
    Mark {
        column: usize,
        text: String,
    },
    /// A word stands in place of a result.
    Word(String),
    /// A number such as -999 stands in place of a result.
    Code(String),
    AtLimit {
        column: usize,
        is_half: bool,
    },
    /// Many blanks are this one number.
    Repeated(String),
    Zeros(Kind),
    Pooled,
    SecondBlock,
    OneSample,
    SharedId,
    Twice,
    MistypedLevel,
    /// Whether the file's current MDL is the existing one.
    ExistingMdl,
    /// Where the table with this key goes. This and the rest are the merger's.
    Destination(String),
    KnownRows(String),
    /// A doubt about a test that the user chose is asked for that table alone. Otherwise one
    /// answer covers every table that has the doubt.
    Fit {
        doubt: String,
        table: Option<String>,
    },
    SecondResults,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Answer {
    Yes,
    No,
    /// The results are used as they stand.
    Keep,
    LeaveOut,
    Exclude,
    NonDetect,
    Measured,
    Join,
    Apart,
    Kind(Kind),
    Columns(Vec<usize>),
    /// The numbers across each row are its replicates.
    Across,
    SpikesAndBlanks,

    Label(String),
    All,
    Nothing,
    Thousands,
    Decimal,
    MonthFirst,
    DayFirst,
    Reading,
    Limit,
    Flow,
    Included,
    Multiply,
    OwnLimits,
    PointBy(PointSource),
    NewTest,
    /// The test with this id.
    Test(String),
}

/// Where a table says its sampling points, if no heading does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PointSource {
    Id,
    /// The ID without its numbers.
    Name,
    Type,
    Other,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct QuestionId {
    pub topic: Topic,
    /// Tables with this signature share the answer, and the lab keeps it with their layout. It is
    /// empty for an answer that holds for this file alone.
    pub signature: String,
}

impl Topic {
    pub fn of_file(self) -> QuestionId {
        self.of_layout("")
    }

    pub(crate) fn of_layout(self, signature: &str) -> QuestionId {
        QuestionId {
            topic: self,
            signature: signature.into(),
        }
    }
}

/// What a question still needs from the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Need {
    /// It is answered, or the file makes the answer plain. The user can still change it.
    Nothing,
    /// An answer is preselected on good evidence.
    Look,
    /// No answer is suggested, and nothing is imported until there is one.
    Answer,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub id: QuestionId,
    pub text: String,
    pub options: Vec<AnswerOption>,
    pub chosen: Option<Answer>,
    pub need: Need,
    /// The grid lights these cells.
    pub cells: Vec<Area>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AnswerOption {
    pub answer: Answer,
    pub wording: String,
}

impl Question {
    /// Starts a question that Import waits for.
    pub(crate) fn new(id: QuestionId, text: impl Into<String>) -> Self {
        Self {
            id,
            text: text.into(),
            options: vec![],
            chosen: None,
            need: Need::Answer,
            cells: vec![],
        }
    }

    pub(crate) fn option(mut self, answer: Answer, wording: impl Into<String>) -> Self {
        let mut wording: String = wording.into();
        wording.get_mut(..1).map(str::make_ascii_uppercase);
        self.options.push(AnswerOption { answer, wording });
        self
    }

    pub(crate) fn yes_or_no(self, yes: &str, no: &str) -> Self {
        self.option(Answer::Yes, format!("Yes: {yes}"))
            .option(Answer::No, format!("No: {no}"))
    }

    /// Names the likeliest answer, which is otherwise the first. If Import waits for the question,
    /// the user is never shown it, and only `read_studies` takes it.
    pub(crate) fn likeliest(self, answer: Answer) -> Self {
        let chosen = Some(answer);
        Self { chosen, ..self }
    }

    pub(crate) fn needing(self, need: Need) -> Self {
        Self { need, ..self }
    }

    pub(crate) fn preselected_if(self, has_evidence: bool) -> Self {
        self.needing(if has_evidence {
            Need::Look
        } else {
            Need::Answer
        })
    }

    pub(crate) fn about(self, cells: impl IntoIterator<Item = Area>) -> Self {
        const MOST_LIT: usize = 500;
        let cells = cells.into_iter().take(MOST_LIT).collect();
        Self { cells, ..self }
    }

    /// Shows the answer that the user has given, if they have.
    pub(crate) fn answered(self, answer: Option<&Answer>) -> Self {
        match answer {
            Some(answer) => self.likeliest(answer.clone()).needing(Need::Nothing),
            None => self,
        }
    }

    /// Gives the wording of the chosen answer.
    pub fn wording(&self) -> &str {
        let mut options = self.options.iter();
        let chosen = options.find(|option| Some(&option.answer) == self.chosen.as_ref());
        chosen.map_or("", |option| &option.wording)
    }
}

impl Answer {
    /// Gives the kind of result that it names, if it names one.
    pub(crate) fn kind(&self) -> Option<Kind> {
        match self {
            Self::Kind(kind) => Some(*kind),
            _ => None,
        }
    }
}
