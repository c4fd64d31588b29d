"""From declared stages to jobs: for the study, for each scenario, and for each chunk."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, reduce
from operator import getitem
from pathlib import Path
from typing import Any

from tohora.config.root import Config
from tohora.tables.catalogue import declared_tables
from tohora.workflow.code import hash_all_code, hash_code, package_versions
from tohora.workflow.hashes import hash_files, hash_value
from tohora.workflow.layout import RESULTS
from tohora.workflow.stage import Stage, listed, resolve
from tohora.workflow.ticket import Ticket

# Every job runs through these, whatever its script imports.
_MACHINERY = ("tohora/workflow/execute.py",)


class Plan:
    """The jobs of one study. `configs` holds its own config under "", then each scenario's."""

    def __init__(
        self, folder: Path, configs: Mapping[str, Config], overrides: Mapping[str, Any]
    ) -> None:
        self.folder, self.configs, self.overrides = folder, configs, overrides
        self.tickets: dict[str, Ticket] = {}
        self.tables = declared_tables()
        self._values = {name: config.model_dump(mode="json") for name, config in configs.items()}
        # For each scenario, the job that serves each of its stages. It may be another's job.
        self._jobs: dict[str, dict[str, Ticket]] = {name: {} for name in configs}
        self._hash_source = cache(lambda name: hash_files(folder, [name]))

    def add(self, stage: Stage) -> None:
        """Plan the stage's jobs. Scenarios that would give it the same work share one."""
        alike: dict[str, Ticket] = {}
        for scenario in [""] if stage.once or stage.gathers else self.configs:
            if not resolve(stage.when, self.configs[scenario]):
                continue
            ticket = self._ticket(stage, scenario)
            blank = dict.fromkeys(ticket.writes, "")
            work = replace(ticket, name="", scenario="", writes=blank).digest
            if work not in alike:
                alike[work] = self.tickets[ticket.name] = self._scatter(stage, ticket)
            self._jobs[scenario][stage.name] = alike[work]

    def _ticket(self, stage: Stage, scenario: str) -> Ticket:
        config, values, jobs = self.configs[scenario], self._values[scenario], self._jobs[scenario]
        upstream, reads, needs = self._connect(stage, config, jobs)
        prefix = f"scenarios/{scenario}/" if scenario else ""
        products = listed(stage.writes, config)
        source_names = listed(stage.sources, config)
        code = [f"scripts/{stage.name}.py", *_MACHINERY, *stage.code]
        return Ticket(
            name=prefix + stage.name,
            stage=stage.name,
            scenario=scenario,
            code=hash_all_code() if "*" in stage.code else hash_code(code),
            packages=hash_value(package_versions()),
            settings={
                key: values if key == "*" else reduce(getitem, key.split("."), values)
                for key in stage.settings
            },
            source_names=source_names,
            sources={k: v for name in source_names for k, v in self._hash_source(name).items()},
            upstream=upstream,
            needs=needs,
            reads=reads,
            writes={name: f"{RESULTS}/{prefix}{name}" for name in products},
            headers={name: self.tables[name].header for name in products if name in self.tables},
            keeps=listed(stage.keeps, config),
            total=resolve(stage.scatter.total, config) if stage.scatter else 0,
            block=stage.scatter.block if stage.scatter else 0,
            overrides=dict(self.overrides) if "*" in stage.settings else {},
        )

    def _connect(
        self, stage: Stage, config: Config, jobs: Mapping[str, Ticket]
    ) -> tuple[dict[str, str], dict[str, str], list[str]]:
        """The stage's upstream jobs, the paths that it reads, and the stages that it needs."""
        jobs = {name: job for name, job in jobs.items() if name not in stage.without}
        maker = {name: job for job in jobs.values() for name in job.writes}
        if stage.gathers:
            everything = {
                f"{scenario}/{name}" if scenario else name: job.name
                for scenario, its_jobs in self._jobs.items()
                for name, job in its_jobs.items()
                if name not in stage.without
            }
            return everything, {name: job.writes[name] for name, job in maker.items()}, []
        required, optional = listed(stage.reads, config), listed(stage.consults, config)
        if unmade := [name for name in required if name not in maker]:
            raise LookupError(f"{stage.name} reads {unmade[0]}, which no earlier stage writes")
        reads = {name: maker[name].writes[name] for name in required + optional if name in maker}
        earlier = [maker[name] for name in reads] + [jobs[n] for n in optional if n in jobs]
        needs = list(dict.fromkeys(maker[name].stage for name in required))
        return {job.stage: job.name for job in earlier}, reads, needs

    def _scatter(self, stage: Stage, ticket: Ticket) -> Ticket:
        """Add a job for each chunk, unless one job can make every block."""
        if stage.scatter is None:
            return ticket
        table, per_job = stage.scatter.table, stage.scatter.blocks_per_job
        count = -(-ticket.total // ticket.block)
        if count <= per_job:
            return ticket
        chunks = []
        for number, first in enumerate(range(0, count, per_job), start=1):
            name = f"chunks/{ticket.name}/{number}"
            self.tickets[name] = replace(
                ticket,
                name=name,
                writes={table.path: f"{RESULTS}/{name}.csv"},
                headers={table.path: table.header},
                keeps=[],
                blocks=[first, min(first + per_job, count)],
            )
            chunks.append(name)
        return replace(ticket, chunks=chunks)
