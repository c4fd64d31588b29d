"""`server.py ADDRESS PROGRAM`: import once, and fork for each client until stdin is closed."""

import atexit
import gc
import marshal
import os
import pkgutil
import runpy
import select
import socket
import sys
from contextlib import suppress
from importlib import import_module
from itertools import chain

LIBRARIES = [
    *("matplotlib.backends.backend_svg", "pandera.pandas", "smart_open"),
    *("snakemake.cli", "snakemake.executors.local"),
]
PROGRAMS = {"tohora.__main__", "tohora.workflow.execute"}


def import_everything():
    sys.modules["hypothesis"] = None  # As in a job.
    own = pkgutil.walk_packages(import_module("tohora").__path__, "tohora.")
    for name in chain((module.name for module in own), LIBRARIES):
        if name not in PROGRAMS:
            import_module(name)
    # These load more, or read the code, when they are first used.
    import_module("snakemake.cli").get_argument_parser()
    import_module("pandera.pandas").DataFrameSchema().validate(import_module("pandas").DataFrame())
    import_module("tohora.config.root").Config.model_rebuild()
    import_module("tohora.workflow.code").code_files(["tohora"])


def serve(address):
    """Return only in a new process, with the connection to the client that it is for."""
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen()
        # The end of its output tells the tests that it is ready.
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
            client, _ = listener.accept()
            if not os.fork():
                return client
            client.close()
            reap()
    reap()
    os._exit(0)


def reap():
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def stand_in_for(client):
    """Return the client's arguments in a process with its streams, folder and environment."""
    if child := os.fork():
        try:
            client.sendall(b"%d" % os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
        finally:
            os._exit(0)
    *streams, folder = socket.recv_fds(client, 1, 4)[1]
    with client, client.makefile("rb") as request:
        args, environment = marshal.loads(request.read())
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
    os.chdir(folder)
    for descriptor in (*streams, folder):
        os.close(descriptor)
    os.environ.clear()
    os.environ.update(environment)
    return args


def leave(statuses):
    """Exit without taking the modules apart, which takes longer than a small job."""
    if statuses:
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(*statuses)


if __name__ == "__main__":
    address, program = sys.argv[1:]
    statuses = []
    atexit.register(leave, statuses)  # As the first to be registered, it runs last.
    gc.disable()
    import_everything()
    # A collection in a fork would touch, and so copy, every page.
    gc.freeze()
    gc.enable()
    args = stand_in_for(serve(address))
    sys.executable, sys.argv = program, args[args.index("-m") + 1 :]
    try:
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
    except SystemExit as stop:
        if isinstance(stop.code, int):
            statuses.append(stop.code)
        raise
