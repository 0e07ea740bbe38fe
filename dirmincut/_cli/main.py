"""Read a graph, cut it and report, with any failure as one line."""

import errno
import io
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterable, Sequence
from typing import Any

from .._api.all_min_vertex_cuts import all_min_vertex_cuts
from .._api.connected_groups import connected_groups
from .._api.lightest_cuts import lightest_cuts
from .._api.max_flow import max_flow
from .._api.min_cut import min_cut
from .._api.min_vertex_cut import min_vertex_cut
from .._model.printable import printable
from .._model.results import EdgeCut, VertexCut
from .._plot.plot import plot_cut
from . import report
from .arguments import RANKING, SOLVING, UsageError, in_flags, parse
from .inputs import Inputs

# The last two are what a shell reports for a program ended by SIGINT and by SIGPIPE.
_FAILED, _MISUSED, _INTERRUPTED, _PIPE_CLOSED = 1, 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name may not fit its encoding
    try:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = _show_warning
                _run(parse(argv))
        finally:
            _flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except UsageError as error:
        _tell("error", f"{error} (see dirmincut --help)")
        return _MISUSED
    except OSError as error:
        if sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename:
            return _PIPE_CLOSED  # as Windows reports it
        _tell("error", f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        _tell("error", "out of memory")
    except (ValueError, OverflowError, ImportError) as error:
        _tell("error", in_flags(str(error)))
    else:
        return 0
    return _FAILED


def _run(flags: Namespace) -> None:
    if flags.groups is not None:
        _print_groups(flags, Inputs(flags))
    elif flags.lightest is not None:
        inputs = Inputs(flags)
        keywords = {name: getattr(flags, name) for name in (*RANKING, "time_limit")}
        _print_list(flags, inputs, lightest_cuts(inputs.graph, *inputs.ends(), **keywords))
    elif flags.separators is not None:
        inputs = Inputs(flags)
        keywords = {"vertex_weights": inputs.vertex_weights(), "time_limit": flags.time_limit}
        _print_list(flags, inputs, all_min_vertex_cuts(inputs.graph, *inputs.ends(), **keywords))
    elif flags.flow:
        _print_flow(flags, Inputs(flags))
    else:
        _print_minimum_cut(flags)


def _print_minimum_cut(flags: Namespace) -> None:
    if flags.plot is not None:  # fail now rather than after a long solve
        from .._plot.drawing import file_axes

        figure, axes = file_axes(flags.plot)
    inputs = Inputs(flags)
    graph, solve = inputs.graph, min_vertex_cut if flags.vertex else min_cut
    keywords = {name: getattr(flags, name) for name in (*SOLVING, "time_limit")}
    cut = solve(
        graph, *inputs.ends(), vertex_weights=inputs.vertex_weights(), progress=True, **keywords
    )
    # Neither output is lost if the other fails.
    try:
        fields = {}
        if flags.json:
            fields = report.cut_fields(graph, cut) | report.search_fields(cut)
        else:
            print(report.heading(graph), *report.cut_lines(graph, cut), sep="\n")
        _conclude(flags, inputs, fields, report.notes_on(cut, inputs.has_a_core))
    finally:
        if flags.plot is not None:
            plot_cut(graph, cut, ax=axes)
            try:
                figure.savefig(flags.plot)
            except RuntimeError as error:  # a format that needs a program which is missing
                raise ValueError(f"cannot save the picture: {error}") from None


def _print_flow(flags: Namespace, inputs: Inputs) -> None:
    graph, (source, sink) = inputs.graph, inputs.ends()
    if source is None or sink is None:
        raise UsageError("--flow needs --source and --sink, unless the file names them")
    keywords = {"method": flags.method, "time_limit": flags.time_limit, "progress": True}
    flow = max_flow(graph, source, sink, vertex_weights=inputs.vertex_weights(), **keywords)
    if flow.cut.stats["timed_out"]:
        raise ValueError("time ran out before the flow was found")
    fields = {}
    if flags.json:
        fields = report.cut_fields(graph, flow.cut) | report.search_fields(flow.cut)
        fields["flow"] = report.flow_fields(graph, flow)
    else:
        lines = *report.cut_lines(graph, flow.cut), *report.flow_lines(graph, flow)
        print(report.heading(graph), *lines, sep="\n")
    _conclude(flags, inputs, fields, report.notes_on(flow.cut, inputs.has_a_core))


def _print_list(flags: Namespace, inputs: Inputs, cuts: Iterable[EdgeCut | VertexCut]) -> None:
    """As text, each cut appears as soon as it is found."""
    graph, wanted = inputs.graph, flags.lightest or flags.separators
    listed, notes, rank, timed_out = [], list[str](), 0, False
    if not flags.json:
        print(report.heading(graph), flush=True)
    try:
        for rank, cut in zip(range(1, wanted + 1), cuts, strict=False):
            if rank == 1 and cut.value == 0:
                notes += report.notes_on(cut, inputs.has_a_core)
            if flags.json:
                listed.append(report.cut_fields(graph, cut))
            else:
                print(*report.cut_lines(graph, cut, rank), sep="\n", flush=True)
    except TimeoutError:
        timed_out = True
    if rank < wanted:
        ended = "the finite cuts end" if flags.lightest else "the minimum separators end"
        reason = "time ran out" if timed_out else ended
        notes.append(f"{reason} after {rank:,} of the {wanted:,} asked for")
    _conclude(flags, inputs, {"cuts": listed, "timed_out": timed_out}, notes)


def _print_groups(flags: Namespace, inputs: Inputs) -> None:
    try:
        by = "vertices" if flags.vertex else "arcs"
        groups = connected_groups(
            inputs.graph, flags.groups, by=by, time_limit=flags.time_limit, progress=True
        )
    except TimeoutError:
        raise ValueError("time ran out before the groups were found") from None
    if not flags.json:
        print(report.heading(inputs.graph), *report.group_lines(inputs.graph, groups), sep="\n")
    _conclude(flags, inputs, {"groups": list(map(report.names, groups))})


def _conclude(
    flags: Namespace, inputs: Inputs, fields: dict[str, Any], remarks: Iterable[str] = ()
) -> None:
    """Print the notes that end the text, or else all of the JSON."""
    notes, n = list(remarks), inputs.whole.n
    if inputs.graph.n < n:
        notes.insert(0, f"this is the largest strong component of the file's {n:,} vertices")
    if inputs.ends_in_file:
        named = " and ".join(f"{role} {vertex}" for role, vertex in inputs.ends_in_file.items())
        notes.append(f"the file names {named}; --global ignores that")
    notes.append(f"read as {printable(inputs.whole.reading)}")
    if flags.json:
        print(report.as_json(inputs.graph, fields, notes))
    else:
        print(*(f"note: {note}" for note in notes), sep="\n")


def _flush() -> None:
    """Meet a closed pipe or a full disk here, and not again when Python shuts down."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    _tell("warning", in_flags(str(message)))


def _tell(kind: str, message: str) -> None:
    print(f"dirmincut: {kind}: {printable(message)}", file=sys.stderr)
