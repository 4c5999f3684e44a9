"""Noise along time."""

from functools import partial
from typing import Any

import numpy as np
from bpy import props

from ...blender import animate, keys, stored
from ...core.errors import ValueNoiseError
from ...core.kinds import Choice, Number, PerAxis
from ...core.motion import CHANNELS, PRESETS, Motion
from .. import draw
from ..properties import flat, items
from .base import OnSelection

_ARGUMENTS = flat(Motion())
_SET_BY_PRESETS = sorted({name for preset in PRESETS.values() for name in preset})


def _fps(scene: Any) -> float:
    return float(scene.render.fps / scene.render.fps_base)


def _preset_chosen(properties: Any, context: Any) -> None:
    for name in _SET_BY_PRESETS:
        properties.property_unset(name)


class VALUENOISE_OT_animate(OnSelection):
    """Key smooth, noisy motion on top of the selected objects' own animation"""

    bl_idname = "valuenoise.animate"
    bl_label = "Animate"
    arguments = {
        "preset": props.EnumProperty(
            name="Preset",
            items=items(Choice(tuple(PRESETS))),
            update=_preset_chosen,
            options={"SKIP_SAVE"},
        ),
        **_ARGUMENTS,
        "frame_start": props.IntProperty(name="Frame Start", options={"SKIP_SAVE"}),
        "frame_end": props.IntProperty(name="End", options={"SKIP_SAVE"}),
    }

    def run(self, context: Any) -> None:
        self._fill_in(context)
        motion, frames = (
            stored.read(Motion, self),
            animate.frame_range(self.frame_start, self.frame_end),
        )
        key = partial(animate.animate, motion=motion, frames=frames, fps=_fps(context.scene))
        self.each(context, *(partial(key, channel=channel) for channel in CHANNELS[motion.channel]))
        context.scene.frame_set(context.scene.frame_current)

    def _fill_in(self, context: Any) -> None:
        """Arguments that weren't given come from the preset and the scene."""
        preset, scene = Motion().replace(**PRESETS[self.preset.lower()]), context.scene
        usual = {
            n: getattr(preset if hasattr(preset, n) else preset.noise, n) for n in _SET_BY_PRESETS
        }
        usual |= {
            "channel": preset.channel.upper(),
            "frame_start": scene.frame_start,
            "frame_end": scene.frame_end,
        }
        lights = [obj.data for obj in context.view_layer.objects.selected if obj.type == "LIGHT"]
        if lights and (self.given("channel") or usual)["channel"] == "POWER":
            usual["amplitude"] *= min(abs(keys.rest_value(light, "energy")[0]) for light in lights)
        for name, value in usual.items():
            if not self.given(name):
                setattr(self, name, value)

    def draw(self, context: Any) -> None:
        layout = draw.form(self.layout)
        for name in (
            "preset",
            "channel",
            "amplitude",
            "speed",
            "seed",
            "loop",
            "frame_start",
            "frame_end",
        ):
            layout.prop(self, name)
        draw.noise(self.layout, self, "animate", shown=["seed"])


class VALUENOISE_OT_animate_noise(OnSelection):
    """Key the noise's offset so that it flows: for water, clouds and fire"""

    bl_idname = "valuenoise.animate_noise"
    bl_label = "Animate Noise"
    arguments = {
        "source": props.EnumProperty(name="Source", items=items(Choice(("material", "modifier")))),
        "velocity": props.FloatVectorProperty(
            name="Velocity",
            description="Move the offset this far in a second",
            default=(0.05, 0, 0.2),
            subtype="XYZ",
        ),
    }

    def run(self, context: Any) -> None:
        scene, checked = (
            context.scene,
            PerAxis(Number(-1e6, 1e6), 0).check("velocity", self.velocity),
        )
        frames = animate.frame_range(scene.frame_start, scene.frame_end)

        def slide(obj: Any) -> None:
            sources = [self.source] if self.given("source") else ["MODIFIER", "MATERIAL"]
            data, path = animate.offset_of(obj, [source.lower() for source in sources])
            animate.slide(data, path, np.array(checked[:3]), frames, _fps(scene))

        self.each(context, slide)
        scene.frame_set(scene.frame_current)


class VALUENOISE_OT_clear_animation(OnSelection):
    """Take the noise off the selected objects' animation, and put back what was there"""

    bl_idname = "valuenoise.clear_animation"
    bl_label = "Clear Animation"

    def run(self, context: Any) -> None:
        selected = context.view_layer.objects.selected
        channels = {obj: list(animate.noisy_channels(obj)) for obj in selected}

        def clear(obj: Any, index: int) -> None:
            if not channels[obj]:
                raise ValueNoiseError("it has no noise keys")
            data, path = channels[obj][min(index, len(channels[obj]) - 1)]
            keys.check_free(data, path)
            keys.clear(data, path)

        most = max(1, *map(len, channels.values()))
        self.each(context, *(partial(clear, index=index) for index in range(most)))
