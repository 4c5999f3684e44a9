"""The panels for meshes, motion, lines and nodes."""

from bpy.types import Context, Node, UILayout

from ...blender import compat
from ...blender.nodes.groups import inputs_of
from ...blender.nodes.noise import TREES, structure_of, unused_inputs
from ...blender.textures import displace
from ...core.motion.motion import PRESETS
from ...core.noise.patterns import PATTERNS
from ...core.settings import title
from .. import draw
from .base import Panel


def _structure(layout: UILayout, node: Node) -> None:
    """The settings of a node that aren't inputs."""
    structure = structure_of(node)
    assert structure
    pattern = PATTERNS[structure.pattern]
    layout.prop(node, "valuenoise_pattern")
    if pattern.interpolated:
        layout.prop(node, "valuenoise_fade")
    if pattern.layered:
        layout.prop(node, "valuenoise_layers")
    layout.prop(node, "valuenoise_fast")
    layout.prop(node, "valuenoise_custom_layers")
    if structure.listed:
        names = [(f"Wavelength {n}", f"Amplitude {n}") for n in range(1, structure.count + 1)]
        draw.layer_table(
            layout, [[(node.inputs[n], "default_value", -1) for n in row] for row in names]
        )


class VALUENOISE_PT_displace(Panel):
    bl_label = "Displace"
    bl_options = {"DEFAULT_CLOSED"}

    def fill(self, layout: UILayout, context: Context) -> None:
        column = layout.column(align=True)
        column.operator("valuenoise.displace", icon="MOD_DISPLACE")
        column.operator("valuenoise.add_modifier", icon="MODIFIER")
        modifier = displace.noise_modifier(context.object)
        node = modifier and displace.noise_node(modifier)
        if not modifier or not node:
            return
        column, structure = draw.form(layout), structure_of(node)
        assert structure
        _structure(column, node)
        for name, identifier in inputs_of(modifier).items():
            if name not in ("Geometry", "Weight", *unused_inputs(structure)):
                column.prop(*compat.modifier_input(modifier, identifier), text=name)
        draw.button(layout, "animate_noise", icon="ANIM", source="MODIFIER")


class VALUENOISE_PT_motion(Panel):
    bl_label = "Animate"
    bl_options = {"DEFAULT_CLOSED"}

    def fill(self, layout: UILayout, context: Context) -> None:
        buttons = layout.grid_flow(columns=2, row_major=True, even_columns=True, align=True)
        for name in PRESETS:
            draw.button(buttons, "animate", title(name), preset=name.upper())
        layout.operator("valuenoise.clear_animation", text="Clear", icon="X")


class VALUENOISE_PT_lines(Panel):
    bl_label = "Lines"
    bl_options = {"DEFAULT_CLOSED"}

    def fill(self, layout: UILayout, context: Context) -> None:
        row = layout.row(align=True)
        row.operator("valuenoise.sketch", icon="GREASEPENCIL")
        row.operator("valuenoise.clear_sketch", text="Clear", icon="X")
        layout.operator("valuenoise.add_profile", icon="RNDCURVE")


class VALUENOISE_PT_node(Panel):
    bl_label = "Node"
    bl_space_type = "NODE_EDITOR"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return getattr(context.space_data, "tree_type", "") in TREES

    def fill(self, layout: UILayout, context: Context) -> None:
        draw.button(layout, "add_noise_node", icon="RNDCURVE", fast=True)
        if context.active_node and structure_of(context.active_node):
            _structure(draw.form(layout), context.active_node)
