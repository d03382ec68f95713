"""Finds the solvers and the instances for a profile or a trace."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from threading import Event

from hacklab.common.errors import InputError, unknown_name
from hacklab.common.outputs import refuse_to_overwrite
from hacklab.hacks.patched import Patched
from hacklab.hacks.spelling import BASE
from hacklab.insight.profile import profiling
from hacklab.insight.profile.shares import Profile
from hacklab.insight.trace import tracing
from hacklab.insight.trace.files import form_of, write_trace
from hacklab.insight.watched_run import Progress, side_by_side
from hacklab.lab.bench.plan import Plan, make_plan
from hacklab.lab.context import Context
from hacklab.lab.request import Request
from hacklab.results.records import Bench
from hacklab.suites.instance import Instance
from hacklab.suites.subset import sampled

PROFILED_INSTANCES = 8
PROFILE_SECONDS = 16.0  # For each solver, shared among the instances.
TRACE_SECONDS = 20.0


def profile(
    context: Context, asked: Request, instance: str | None, progress: Progress, cancel: Event
) -> Profile:
    solvers = _sources(context, asked, "profile")
    plan = _plan(context, asked, progress)
    chosen = sampled(plan.suite, PROFILED_INSTANCES).instances
    instances = [_named(instance, plan)] if instance else chosen
    timeout = asked.timeout or PROFILE_SECONDS / len(instances)
    _build(context, solvers, progress, cancel)
    return profiling.profile(solvers, instances, _flags(plan), timeout, progress, cancel)


def trace(
    context: Context,
    asked: Request,
    file: str,
    out: Path | str | None,
    progress: Progress,
    cancel: Event,
) -> tracing.Trace:
    solvers = _sources(context, asked, "trace")
    if out:
        form_of(Path(out))  # A slip in the name shows before the wait, not after it.
        refuse_to_overwrite(Path(out), file)
    plan, instance = _instance(context, asked, file, progress)
    _build(context, solvers, progress, cancel)
    timeout = asked.timeout or TRACE_SECONDS
    found = tracing.trace(solvers, instance, _flags(plan), timeout, progress, cancel)
    if out:
        write_trace(found, Path(out))
    return found


def _instance(
    context: Context, asked: Request, file: str, progress: Progress
) -> tuple[Plan, Instance]:
    """A file, or else an instance of the suites that were asked for, or of the last bench."""
    if os.path.isdir(file):  # noqa: PTH112 (Path's raises on a long text)
        raise InputError("this is a folder.", "A trace follows one instance: name a file.", file)
    if os.path.lexists(file) and not asked.suites:
        plan = _plan(context, replace(asked, suites=[str(Path(file).absolute())]), progress)
        if plan.suite.instances[1:]:
            raise InputError("this is a suite.", "A trace follows one instance: name it.", file)
        return plan, plan.suite.instances[0]
    if not asked.suites and context.results.exists():
        with context.store() as store:
            for last in store.benches()[:1]:
                suites, track = suites_of(last)
                asked = replace(asked, suites=suites, track=asked.track or track)
    plan = _plan(context, asked, progress)
    return plan, _named(file, plan)


def suites_of(bench: Bench) -> tuple[Sequence[str], str | None]:
    """The suites and the track that a bench ran on."""
    return bench.settings.get("suites") or [bench.suite], bench.settings.get("track")


def _sources(context: Context, asked: Request, what: str) -> list[Patched]:
    """The hack, then what it is set against unless that is the same."""
    if context.collection.base.other:
        cause = f"a {what} reads the Python source of hacklab's base, and this lab has another."
        raise InputError(cause, "Use a tool for that base's language, such as perf.")
    resolver, sources = context.resolver(), []
    for spelling in dict.fromkeys([*asked.solvers, asked.against or BASE]):
        if resolver.resolve(spelling, build=False).kind == "external":
            cause = f"{spelling} is an external solver, so a {what} cannot look inside it."
            raise InputError(cause, "Name the base or a hack.")
        if not isinstance(source := resolver.source(spelling), Patched):
            cause = f"{spelling} runs several searches at once, and a {what} follows one."
            raise InputError(cause, "Name one of its members, without cores.")
        sources.append(replace(source, name=spelling))
    return sources


def _plan(context: Context, asked: Request, progress: Progress) -> Plan:
    """Only its suite and its track are wanted, chosen as a bench would choose them."""

    def reading(ready: int, instances: int) -> None:
        progress(f"reading the suite, {ready:,} of {instances:,}")

    request = Request([BASE], BASE, asked.suites, asked.track)
    return make_plan(request, context.settings.bench, context.resolver(), reading)


def _flags(plan: Plan) -> Sequence[str]:
    return () if plan.track.traits.many_cores else plan.track.solver_flags


def _build(context: Context, solvers: Sequence[Patched], progress: Progress, cancel: Event) -> None:
    """As a bench would, so that a mistake is shown in the file that the student has open."""

    def build(patched: Patched) -> None:
        progress(f"building {patched.name}")
        context.resolver().resolve(patched.name, cancel=cancel)

    side_by_side(build, solvers, cancel)


def _named(name: str, plan: Plan) -> Instance:
    instances = {instance.name: instance for instance in plan.suite.instances}
    fitting = [each for each in instances if each == name] or [
        each for each in instances if f"/{name}." in f"/{each}."
    ]
    fitting = fitting or [each for each in instances if instances[each].family == name]
    if len(fitting) == 1:
        return instances[fitting[0]]
    cause = f"{name!r} is no file, and no instance of the suite {plan.suite.name}."
    raise InputError(cause, unknown_name("instance", name, fitting or instances).remedy)
