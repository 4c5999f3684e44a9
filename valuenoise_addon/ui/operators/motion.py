"""Operators that animate objects and materials with noise."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from bpy import props
from bpy.types import Context, Light, Object, Scene

from ...blender import stored
from ...blender.motion import animate, keys
from ...core.motion.motion import CHANNELS, PRESETS, Motion
from ...core.settings.kinds import Choice, Number, PerAxis
from .. import active, draw
from ..properties import flat, items
from .base import OnSelection


def _fps(scene: Scene) -> float:
    return float(scene.render.fps / scene.render.fps_base)


def _preset_chosen(properties: stored.Properties, context: Context) -> None:
    for name in PRESETS[properties.preset.lower()]:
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
        **flat(Motion()),
        "frame_start": props.IntProperty(
            name="Frame Start", description="Start the keys at this frame", options={"SKIP_SAVE"}
        ),
        "frame_end": props.IntProperty(
            name="End", description="End the keys at this frame", options={"SKIP_SAVE"}
        ),
    }

    def run(self, context: Context) -> None:
        for name, value in self._defaults(context).items():
            if not self.given(name):
                setattr(self, name, value)
        motion, scene = stored.read(Motion, self), active.scene(context)
        frames = animate.frame_range(self.frame_start, self.frame_end)
        key = partial(animate.animate, motion=motion, frames=frames, fps=_fps(scene))
        self.each(context, *(partial(key, channel=channel) for channel in CHANNELS[motion.channel]))
        scene.frame_set(scene.frame_current)

    def _defaults(self, context: Context) -> Mapping[str, object]:
        """What the preset and the scene give for the arguments that the caller leaves out."""
        defaults, scene = {**PRESETS[self.preset.lower()]}, active.scene(context)
        defaults |= {"frame_start": scene.frame_start, "frame_end": scene.frame_end}
        defaults["channel"] = self.given("channel").get("channel", defaults["channel"].upper())
        lights = [obj.data for obj in active.selected(context) if isinstance(obj.data, Light)]
        if lights and defaults["channel"] == "POWER":
            dimmest = min(abs(keys.rest_value(light, "energy")[0]) for light in lights)
            defaults["amplitude"] *= dimmest
        return defaults

    def draw(self, context: Context) -> None:
        layout = draw.form(self.layout)
        layout.prop(self, "preset")
        draw.settings(layout, self, Motion)
        for name in ("seed", "frame_start", "frame_end"):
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

    def run(self, context: Context) -> None:
        scene = active.scene(context)
        checked = PerAxis(Number(-1e6, 1e6), 0).check("velocity", self.velocity)
        frames = animate.frame_range(scene.frame_start, scene.frame_end)

        def slide(obj: Object) -> None:
            sources = [self.source] if self.given("source") else ["MODIFIER", "MATERIAL"]
            data, path = animate.offset_of(obj, [source.lower() for source in sources])
            animate.slide(data, path, np.array(checked[:3]), frames, _fps(scene))

        self.each(context, slide)
        scene.frame_set(scene.frame_current)


class VALUENOISE_OT_clear_animation(OnSelection):
    """Take the noise off the selected objects' animation, and put back what was there"""

    bl_idname = "valuenoise.clear_animation"
    bl_label = "Clear Animation"

    def run(self, context: Context) -> None:
        def clear(obj: Object) -> None:
            for kept in animate.clear(obj):
                self.report({"WARNING"}, f"Skipped {obj.name}: {kept}")

        self.each(context, clear)
