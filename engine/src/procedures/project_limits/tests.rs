use crate::test_support::*;
use Status::Fail;
use Verdict::{NotReportable, Reportable};

#[test]
fn the_loq_must_meet_the_project_limit() {
    let project = Study::new(ProcedureId::ProjectLimits)
        .with("stated-mdl=1|claimed-loq=3|project-limit=3|action-level=10");
    project.run().is(Reportable);
    project
        .with("project-limit=2")
        .run()
        .is(NotReportable)
        .finds("project-limit", Fail);
}
