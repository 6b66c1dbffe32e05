//! The advice as sentences, checklists and plots.

mod causes;
mod checklist;
mod next_spike;
