"""What an analysis's workbook package provides, and what a run provides to it."""

import multiprocessing
import os
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from soffit.checks import Model, Result
from soffit.types import Progress, no_progress
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.inputs.form import Form
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.unused import PassedOver, Unused
from soffit_workbooks.xlsx.page import Picture


@dataclass(frozen=True)
class Analysis:
    """The first of `examples` fills a new template. `actions` has a function for each in the registry.

    `sketch` explains the symbols at the top of the Input sheet. `model` gives what the action "run" designs.
    `unused` declares what an action, given by its key, does not use of these inputs.
    """

    form: Form
    examples: Mapping[str, Callable[[], Inputs]]
    actions: Mapping[str, Callable[[Inputs, "Job"], CalcBook]]
    sketch: Callable[[], Picture] | None = None
    model: Callable[[Inputs, "Job"], Model] | None = None
    unused: Callable[[Inputs, str], Iterable[Unused]] | None = None

    def passed_over(self, inputs: Inputs, action: str) -> PassedOver:
        return PassedOver(inputs, self.unused(inputs, action) if self.unused else (), self.examples.values())


@dataclass(frozen=True)
class Job:
    """One run. A relative path in the inputs starts from `folder`."""

    title: str
    stamp: Stamp
    sketch: Callable[[], Picture] | None = None
    folder: Path = Path()
    progress: Progress = no_progress
    executor: Executor | None = None

    def book(
        self, inputs: Inputs, title: str = "", live: Collection[str] = (), result: Result[Any] | None = None
    ) -> CalcBook:
        """An empty calc workbook for `result`, whose input sheets hold `inputs`: as read, or a changed copy."""
        sketch = self.sketch() if self.sketch else None
        return CalcBook(inputs, title or self.title, self.stamp, sketch, live, result)

    @contextmanager
    def workers(self) -> Iterator[Executor]:
        """The caller's executor, or a process for each core."""
        if self.executor is not None:
            yield self.executor
            return
        # Windows allows 61 workers, and forking a process that has threads is unsafe.
        count, context = min(os.cpu_count() or 1, 61), multiprocessing.get_context("spawn")
        pool = ProcessPoolExecutor(count, context, initializer=_one_thread)
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)


def _one_thread() -> None:
    """Each worker has a core to itself, so threads in its linear algebra would only compete."""
    from threadpoolctl import threadpool_limits

    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # for scipy's copy, which is not loaded yet
    threadpool_limits(1)
