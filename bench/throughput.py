"""Whole guided checks against the floor, in alternating rounds."""

import subprocess
import sys
from statistics import median

from bench.traffic import requests_a_second, serving
from tests.running import answers, eventually, free_port

ROUNDS, FARMERS = 40, 48  # many short rounds, so that a noisy neighbor hits both alike


def run(folder):
    for workers in (1, 2):
        port = free_port()
        command = [
            sys.executable,
            "-m",
            "bench.floor",
            folder / f"floor{workers}.db",
            port,
            workers,
        ]
        floor = subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL)
        try:
            eventually(lambda port=port: answers(f"http://127.0.0.1:{port}/healthz"))
            with serving(folder / f"ours{workers}.db", workers) as service:
                rounds = [
                    (
                        requests_a_second(port, FARMERS, b"ok"),
                        requests_a_second(service.port, FARMERS),
                    )
                    for _ in range(ROUNDS + 1)
                ][1:]
        finally:
            floor.terminate()
            floor.wait()
        ratios = sorted(ours / bare for bare, ours in rounds)
        bare, ours = (median(each) for each in zip(*rounds, strict=True))
        quartiles = f"{ratios[ROUNDS // 4]:.2f} to {ratios[3 * ROUNDS // 4]:.2f}"
        detail = f"{ours:.0f} against {bare:.0f} requests/s; quartiles {quartiles}"
        yield f"throughput / floor, {workers} worker(s)", median(ratios), ">=", 0.8, detail
