"""Ten visitors move a slider every five seconds for two minutes, while a fit runs.

They speak the browser's own protocol: ten Chromiums would measure themselves, not the server.
"""

import asyncio
import random
import re
import time
from dataclasses import replace
from typing import Any

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.harness import running_server
from benchmarks.measure import show
from salmon_core.common.paths import home
from salmon_core.fitting.jobs import queue
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.language import about
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.lifecycle.zoned.inputs import life_cycle_job
from salmon_core.rivers.store.rivers import load_river

VISITORS, MOVES, PAUSE = 10, 24, 5.0
Answer = tuple[float, dict[str, float], str]  # seconds, the visitor's levers, what the page said


async def rerun(socket: Any, request: BackMsg) -> tuple[list[Any], float]:
    """The page, and when its chart came. The previews of the next drag follow that."""
    await socket.send(request.SerializeToString())
    deltas, drawn = [], 0.0
    while (message := ForwardMsg.FromString(await socket.recv())).WhichOneof(
        "type"
    ) != "script_finished":
        deltas.append(message.delta)
        if not drawn and message.delta.new_element.HasField("plotly_chart"):
            drawn = time.perf_counter()
    return deltas, drawn or time.perf_counter()


async def visit(url: str, visitor: int, start: asyncio.Barrier) -> list[Answer]:
    chance, answers, stocking = random.Random(visitor), [], visitor / 5
    async with connect(
        f"{url.replace('http', 'ws')}/_stcore/stream", proxy=None, max_size=None
    ) as socket:
        request = BackMsg()
        state = request.rerun_script
        state.page_name, state.query_string = "scenarios", f"river=Allier&stocking={stocking:g}"
        slider = next(
            x for x in (await rerun(socket, request))[0] if "Dam" in x.new_element.slider.label
        )
        state.fragment_id = slider.fragment_id
        widget = state.widget_states.widgets.add(id=slider.new_element.slider.id)
        await start.wait()
        first = time.perf_counter() + chance.uniform(0, PAUSE)
        for move in range(MOVES):
            await asyncio.sleep(first + move * PAUSE - time.perf_counter())
            widget.double_array_value.data[:] = [passage := chance.randint(1, 20) / 20]
            sent = time.perf_counter()
            deltas, drawn = await rerun(socket, request)
            elements = [delta.new_element for delta in deltas]
            failed = any(
                x.HasField("exception") or x.alert.format == x.alert.ERROR for x in elements
            )
            said = "" if failed else " ".join(x.markdown.body for x in elements)
            answers.append((drawn - sent, {"stocking": stocking, "passage": passage}, said))
    return answers


async def crowd(url: str, pid: int) -> tuple[list[Answer], list[float]]:
    start, memory = asyncio.Barrier(VISITORS + 1), []
    visits = asyncio.gather(*(visit(url, visitor, start) for visitor in range(VISITORS)))
    await asyncio.wait_for(start.wait(), 180)
    while not visits.done():
        memory.append(psutil.Process(pid).memory_info().rss / 1e6)
        await asyncio.sleep(1)
    return [answer for answers in visits.result() for answer in answers], memory


def main() -> None:
    job = life_cycle_job(load_river("Scorff"))
    for seed in range(2, 42):  # more than two minutes of work
        queue.submit(replace(job, sampler=replace(job.sampler, seed=seed, draws=20_000, thin=40)))
    with running_server(home()) as server:
        answers, memory = asyncio.run(crowd(server.url, server.pid))
    if not 0 < len(queue.active_jobs()) < 40:
        raise RuntimeError("The fits did not run for as long as the visitors")
    model = scenario_basis(load_river("Allier"), waiting()).model
    wrong = sum(
        re.findall(r"about (\S+) adults", said.replace("\\", ""))[:1]
        != [about(model.project(levers).settled_median)]
        for _seconds, levers, said in answers
    )
    show(f"Of {len(answers)} answers, errors or numbers not the visitor's own", wrong, "", 0)
    for share, target in ((50, None), (95, 1)):
        show(
            f"{share}% of answers within",
            float(np.percentile([x[0] for x in answers], share)),
            "s",
            target,
        )
    for quarter, part in enumerate(np.array_split(memory, 4), start=1):
        show(f"Server memory, quarter {quarter}", float(part.mean()), "MB")


if __name__ == "__main__":
    main()
