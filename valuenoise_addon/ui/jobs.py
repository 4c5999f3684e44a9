"""The one queue of long work. A timer runs it a slice at a time, so that Esc can stop it.

Saving, F12 and operators that need finished data call `finish_all`. While Blender renders, the
queue waits, because a render reads the file's data from another thread.
"""

import time
import traceback
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import bpy
from bpy.types import Context, UIPopupMenu

from ..blender.guards import present
from ..core.errors import ValueNoiseError, readable
from ..core.steps import Steps, finish

SLICE = 0.03
"""Seconds of work between redraws."""

REST = 0.3
"""Seconds without a change, after which the user is taken to have let go."""

RESTING = -1.0
"""What a job yields while it waits for that, and has no progress to show."""


@dataclass
class Job:
    """Steps, and what to do if they end early: with an error, or with None for Esc."""

    label: str
    steps: Steps[None]
    stopped: Callable[[ValueNoiseError | None], None] | None = None
    """With none, an error is shown in a pop-up."""
    missed_render: Callable[[], None] | None = None
    """What to do if a render starts before the job ends."""
    changes_file: bool = True
    """An export doesn't, so nothing needs to wait for it, and undo doesn't drop it."""
    progress: float = RESTING
    waiting: bool = False
    hurried: bool = False

    def stop(self, error: ValueNoiseError | None) -> None:
        if self.stopped:
            self.stopped(error)
        elif error:
            tell(self.label, [str(error)], "ERROR")


_LISTEN = "VALUENOISE_OT_listen"
_jobs: dict[Hashable, Job] = {}


def running(key: Hashable) -> Job | None:
    """The job of this key, if there is one."""
    return _jobs.get(key)


def under_way() -> list[Hashable]:
    """The keys of all jobs."""
    return list(_jobs)


def start(key: Hashable, job: Job, now: bool = False) -> None:
    """Queue a job, in place of any with the same key. With `now`, run it here and raise errors."""
    drop(key)
    if now:
        finish(job.steps)
        return
    _jobs[key] = job
    if not bpy.app.timers.is_registered(_tick):
        bpy.app.timers.register(_tick, persistent=True)


def rest(key: Hashable) -> Steps[None]:
    """Steps of a queued job that wait until the user lets go of a slider or an object."""
    rested = time.monotonic() + REST
    while key in _jobs and not _jobs[key].hurried:
        if time.monotonic() >= rested and not is_transforming():
            return
        yield RESTING


def drop(key: Hashable) -> None:
    """Forget a job, and let its steps clean up."""
    job = _jobs.pop(key, None)
    if job and not _is_stepping(job):
        job.steps.close()


def _is_stepping(job: Job) -> bool:
    """Whether it is one of the job's own steps that has called."""
    return bool(getattr(job.steps, "gi_running", False))


def _changing() -> list[Hashable]:
    return [key for key, job in _jobs.items() if job.changes_file and not _is_stepping(job)]


def drop_all() -> None:
    """Forget the jobs that change the file, because its data is about to be replaced."""
    for key in _changing():
        drop(key)


def finish_all() -> None:
    """Run the jobs that change the file to their ends now, and any that they start."""
    while keys := _changing():
        _jobs[keys[0]].hurried = True
        advance(keys[0], _jobs[keys[0]])


def cancel_all() -> None:
    """Stop everything, as Esc does."""
    for key, job in list(_jobs.items()):
        drop(key)
        job.stop(None)


def shut_down() -> None:
    """Stop everything, and remove the timer."""
    cancel_all()
    if bpy.app.timers.is_registered(_tick):
        bpy.app.timers.unregister(_tick)
        _show()


def can_be_stopped() -> bool:
    """Whether Esc is meant for the jobs, and not for a transform or a render."""
    return not (is_transforming() or bpy.app.is_job_running("RENDER"))


def is_transforming() -> bool:
    """Whether the user is in the middle of moving, turning or scaling something."""
    windows = present(bpy.context.window_manager).windows
    running = (operator for window in windows for operator in window.modal_operators)
    steps = (step for operator in running for step in (operator, *operator.macros))
    return any(step.bl_idname.startswith("TRANSFORM_OT") for step in steps)


def _waits_for_render(job: Job) -> bool:
    was_waiting, job.waiting = job.waiting, job.changes_file and bpy.app.is_job_running("RENDER")
    if job.missed_render and job.waiting and not was_waiting:
        job.missed_render()
    return job.waiting


def _tick() -> float | None:
    for key, job in list(_jobs.items()):
        if _jobs.get(key) is job and not _waits_for_render(job):
            advance(key, job)
    _show()
    return 0.01 if _jobs else None


def advance(key: Hashable, job: Job) -> None:
    """Do one slice of a job, and see to its end if that comes."""
    deadline, failure = time.perf_counter() + SLICE, None
    try:
        job.progress = next(job.steps)
        while job.hurried or (job.progress != RESTING and time.perf_counter() < deadline):
            job.progress = next(job.steps)
        return
    except StopIteration:
        pass
    except (ValueNoiseError, MemoryError) as error:
        failure = readable(error)
    except Exception as error:  # a bug in one job must not strand the others, or a preview
        traceback.print_exc()
        failure = ValueNoiseError(f"it failed with {error!r}; the console has the details")
    if _jobs.get(key) is job:  # one of its own steps may have started another in its place
        del _jobs[key]
        if failure:
            job.stop(failure)


def _show() -> None:
    """Redraw the sidebars, put progress in the status bar, and listen for Esc."""
    busy = next((job for job in _jobs.values() if job.progress != RESTING), None)
    context: Any = bpy.context
    for window in context.window_manager.windows:
        with context.temp_override(window=window):
            window.workspace.status_text_set(
                busy and f"{busy.label}: {busy.progress:.0%}    Esc to stop"
            )
            if _jobs and not is_transforming() and _LISTEN not in window.modal_operators:
                bpy.ops.valuenoise.listen("INVOKE_DEFAULT")  # type: ignore[attr-defined]
        for area in window.screen.areas:
            for region in area.regions:
                if region.type == "UI" or area.type == "IMAGE_EDITOR":
                    region.tag_redraw()


def tell(heading: str, lines: list[str], icon: str) -> None:
    """Show a job's outcome, now that its operator is no longer there to report it."""

    def draw(menu: UIPopupMenu, context: Context) -> None:
        for line in lines:
            present(menu.layout).label(text=line, translate=False)

    context: Any = bpy.context
    for window in context.window_manager.windows[:1]:
        with context.temp_override(window=window):
            context.window_manager.popup_menu(draw, title=heading, icon=icon)
