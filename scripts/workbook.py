"""The result tables as one Excel workbook."""

from tohora.document.workbook import write_workbook
from tohora.tables.catalogue import declared_tables
from tohora.workflow.job import Job


def run(job: Job) -> None:
    declared = declared_tables()
    tables = {declared[name]: job.input(name) for name in job.ticket.reads if name in declared}
    write_workbook(tables, job.output("tables.xlsx"))
