"""`distsim run SCENARIO`."""

from pathlib import Path

import click

from distsim.api.sweep import carry_out, checked_plan
from distsim.cli.output import note, print_json, prints_to_stderr, remark
from distsim.support.text import counted, printable
from distsim.sweeps.store.rows import ABORTED, ERROR
from distsim.sweeps.store.summary import summarise
from distsim.views.terminal import failures_text, summary_text


def run_scenario(
    reference: str,
    as_json: bool,
    *,
    out: Path | None,
    workers: int | None,
    cluster: str | None,
    fresh: bool,
    dry_run: bool,
) -> bool:
    """Whether every run was valid, or failed in a scenario that expects failures."""
    if cluster is not None and workers is not None:
        raise click.UsageError(
            "--workers is for this machine; a cluster has the workers that were started on it"
        )
    with prints_to_stderr(as_json):
        plan = checked_plan(reference, remark)
    report: dict[str, object] = {"scenario": plan.name, "runs": plan.runs}
    if dry_run:
        if as_json:
            print_json(report)
        else:
            click.echo(printable(f"{reference}: no fault found; it has {counted(plan.runs, 'run')}"))
        return True
    with prints_to_stderr(as_json):
        folder = out or Path("results", plan.name)
        stored, new, files = carry_out(
            plan, folder, workers=workers, cluster=cluster, fresh=fresh, note=remark
        )
    failed = [row for row in stored.rows if not row["valid"]]
    if as_json:
        report |= {"new": new, "failed": len(failed), "valid": not failed}
        print_json(report | {"folder": stored.folder, "files": files, "summary": summarise(stored)})
    else:
        click.echo(summary_text(plan.scenario.title or plan.name, summarise(stored), plan.scenario.verify))
        if failed:
            click.echo(failures := failures_text(failed))
            if _names_files_elsewhere(failures, plan.home):
                click.echo(printable(f"Such a command must be run in the scenario's folder, {plan.home}"))
        click.echo("\n".join(printable(f"wrote {file}") for file in files))
    if plan.scenario.expect_failures:
        if not failed:
            note("note: the scenario expects failures, but every run was valid")
        statuses = {row["status"] for row in stored.rows}
        return ABORTED not in statuses and statuses != {ERROR}  # then nothing was learnt of the algorithm
    return not failed


def _names_files_elsewhere(commands: str, home: Path) -> bool:
    return not home.samefile(".") and any(file.name in commands for file in home.glob("*"))
