"""An instructor's work: release, collect, repair, run, report and export."""
