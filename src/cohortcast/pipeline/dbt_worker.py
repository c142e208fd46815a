"""The process in which `cohortcast build` runs dbt, which expects a process to itself.

It parses the project as soon as it starts, while the inputs are being read. Then it runs each command that arrives, and
reports on it. Requests and replies are lines of JSON.
"""

import gc
import json
import os
import shutil
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any, TextIO

from cohortcast.project import PROJECT_DIR

# Where dbt keeps its partial parse, within the target folder.
PARSE_FILE = "partial_parse.msgpack"
MOST_PARSES_KEPT = 40
Reply = Callable[..., None]


def serve(parts: Sequence[str], kept_parse: Path, requests: Iterable[dict[str, Any]], reply: Reply) -> None:
    """Parse once, into the current folder, and run every request on that manifest."""
    from dbt.cli.main import dbtRunner

    options = ["--project-dir", str(PROJECT_DIR), "--profiles-dir", str(PROJECT_DIR / "profiles"), "--no-write-json"]
    options += ["--vars", json.dumps({"parts": list(parts)}), "--log-level", "none", "--no-use-colors"]
    scratch = Path.cwd()
    parse = ["parse", *options, "--target-path", str(scratch), "--log-path", str(scratch), "--log-level-file", "none"]
    parsed = _with_kept_parse(kept_parse, scratch / PARSE_FILE, lambda: dbtRunner().invoke(parse), reply)
    for request in requests:
        folder = Path(request["work_dir"])
        os.environ["COHORTCAST_WORK_DIR"] = str(folder)
        paths = ["--target-path", str(folder / "target"), "--log-path", str(folder), "--log-level-file", "info"]
        runner = dbtRunner(manifest=parsed.result, callbacks=[lambda event: _report(event, reply)])
        outcome = runner.invoke([*request["command"], *options, *paths]) if parsed.success else parsed
        reply(outcome=_summary(outcome))


def _with_kept_parse(kept: Path, in_target: Path, parse: Callable[[], Any], reply: Reply) -> Any:
    """Partial parsing would start again in each new folder. dbt itself judges whether a kept parse still holds."""
    earlier = kept.read_bytes() if kept.is_file() else None
    if earlier is None:
        reply(line="Parsing the dbt project")
    else:
        in_target.write_bytes(earlier)
    outcome = parse()
    if outcome.success and in_target.read_bytes() != earlier:
        try:
            kept.parent.mkdir(parents=True, exist_ok=True)
            Path(shutil.copyfile(in_target, kept.with_suffix(f".{os.getpid()}"))).replace(kept)
            for old in sorted(kept.parent.glob("*.parse"), key=os.path.getmtime)[:-MOST_PARSES_KEPT]:
                old.unlink()
        except OSError as error:
            reply(line=f"The parse could not be kept ({error}). Set COHORTCAST_CACHE_DIR to start builds sooner.")
    return outcome


def _report(event: Any, reply: Reply) -> None:
    node = event.data
    if event.info.name == "LogStartLine":
        reply(started=node.node_info.node_path)
    elif event.info.name == "LogModelResult":
        line = f"  [{node.index:>3}/{node.total}] {node.node_info.node_name} ({node.execution_time:.1f} s)"
        reply(line=line, share_done=node.index / node.total)


def _summary(outcome: Any) -> dict[str, Any]:
    steps = [
        {
            "name": result.node.name,
            "status": str(result.status),
            "message": result.message or "",
            "failures": result.failures,
            "faults_query": result.node.compiled_code if result.node.meta.get("blames_input") else None,
        }
        for result in outcome.result or []
    ]
    return {"success": outcome.success, "error": str(outcome.exception or ""), "steps": steps}


def _take_over(stream: TextIO, mode: str) -> IO[str]:
    """The pipe behind a standard stream, which nothing else in this process can then reach."""
    pipe = os.fdopen(os.dup(stream.fileno()), mode, buffering=1, encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_RDWR), stream.fileno())
    return pipe


def _main() -> None:
    # dbt makes millions of long-lived objects. Python's frequent sweeps of them take a sixth of a state's build.
    gc.set_threshold(1_000_000, 50, 100)
    incoming, outgoing, writing = _take_over(sys.stdin, "r"), _take_over(sys.stdout, "w"), threading.Lock()
    requests: SimpleQueue[dict[str, Any] | None] = SimpleQueue()

    def listen() -> None:
        for line in incoming:
            requests.put(json.loads(line))
        # The build was killed, and has let go of its lock on the folder.
        os._exit(1)

    def reply(**fields: Any) -> None:
        with writing:
            outgoing.write(json.dumps(fields) + "\n")

    threading.Thread(target=listen, daemon=True).start()
    serve(sys.argv[2:], Path(sys.argv[1]), iter(requests.get, None), reply)


if __name__ == "__main__":
    _main()
