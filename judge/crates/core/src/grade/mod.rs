//! From a solution and one input to a verdict and its evidence: the one path of every command.

mod answerless;
mod convention;
mod crash;
mod evidence;
mod grader;
mod hints;
mod limits;
mod machine;
mod material;
mod overflow;
mod reported;
mod reports;
mod score;
mod session;
mod toolbox;
mod tools;

pub use grader::{Graded, Grader};
pub use material::{Answer, Material};
pub use overflow::Examiner;
pub use reports::{CaseReport, Diagnosis, Evidence, Finding, ProblemReport, Standing};
pub use score::{GroupScore, Score};
pub use session::Session;
pub use toolbox::{Part, Toolbox};
