@tool
extends EditorScript
## Places the plants and the water of a Value Noise export. It was written from the source of
## Terrain3D 1.0 and 1.1, and has been parsed, but never run in Godot.
##
## Keep it beside the exported files, inside the project. Open the scene that has the imported
## Terrain3D, open this script, and choose File > Run. A second run replaces what the first placed.

const NAME := "@NAME"
const TABLES := ["@TABLES"]
const VERTEX_SPACING := "@SPACING"

## How far each level of detail is shown, in heights of its mesh.
const LOD_REACH := [3.0, 10.0, 120.0]
## Meshes that are lower than this many metres are shown as far as if they were not.
const LEAST_HEIGHT := 8.0


func _run() -> void:
	var root := EditorInterface.get_edited_scene_root()
	var found: Array = root.find_children("*", "Terrain3D") if root else []
	var terrain := (root if root is Terrain3D else found.pop_front()) as Terrain3D
	if terrain == null:
		push_error("Value Noise: open the scene that has the Terrain3D first")
		return
	if not is_equal_approx(terrain.vertex_spacing, VERTEX_SPACING):
		terrain.vertex_spacing = VERTEX_SPACING
	var placed := _read_tables()
	for mesh: String in placed:
		var id := _mesh_id(terrain.assets, mesh)
		if id < 0:
			push_error("Value Noise: Terrain3D has no room for the mesh %s" % mesh)
			continue
		var transforms: Array[Transform3D] = []
		transforms.assign(placed[mesh])
		terrain.instancer.clear_by_mesh(id)
		terrain.instancer.add_transforms(id, transforms)
	_add_water(root)
	EditorInterface.mark_scene_as_unsaved()


func _beside(file: String) -> String:
	return (get_script() as Script).resource_path.get_base_dir().path_join(file)


## The transforms of the plants, by the name of their mesh.
func _read_tables() -> Dictionary:
	var placed := {}
	for table: String in TABLES:
		var file := FileAccess.open(_beside(table), FileAccess.READ)
		if file == null:
			push_warning("Value Noise: %s is missing" % table)
			continue
		var columns := file.get_csv_line()
		while file.get_position() < file.get_length():
			var cells := file.get_csv_line()
			var row := {}
			for index in columns.size():
				row[columns[index]] = cells[index]
			var turn := Basis(Vector3.UP, deg_to_rad(float(row["turn"])))
			var place := Vector3(float(row["x"]), float(row["y"]), float(row["z"]))
			if not placed.has(row["mesh"]):
				placed[row["mesh"]] = []
			placed[row["mesh"]].append(Transform3D(turn * float(row["scale"]), place))
	return placed


## The mesh asset of this name, which is added if there is none. -1 if the list is full.
func _mesh_id(assets: Terrain3DAssets, mesh: String) -> int:
	var title := NAME + "_" + mesh
	var count := assets.get_mesh_count()
	for id in count:
		if assets.get_mesh_asset(id).name == title:
			return id
	if count >= Terrain3DAssets.MAX_MESHES:
		return -1
	var asset := Terrain3DMeshAsset.new()
	var path := _beside(title + ".glb")
	if ResourceLoader.exists(path):
		asset.scene_file = load(path)
		var height := maxf(asset.get_mesh(0).get_aabb().end.y, LEAST_HEIGHT)
		for lod in LOD_REACH.size():
			asset.set_lod_range(lod, LOD_REACH[lod] * height)
	else:
		push_warning("Value Noise: %s is missing, so give that mesh asset a scene" % path)
	asset.name = title
	assets.set_mesh_asset(count, asset)
	return count


func _add_water(root: Node) -> void:
	var path := _beside(NAME + "_water.glb")
	var title := (NAME + "_water").validate_node_name()
	if ResourceLoader.exists(path) and not root.has_node(title):
		var water := (load(path) as PackedScene).instantiate()
		water.name = title
		root.add_child(water)
		water.owner = root
