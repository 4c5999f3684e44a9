// Places the plants and the water of a Value Noise export. It was written from Unity's scripting
// reference, and has been parsed, but never run in Unity.
//
// Keep it beside the exported files, under Assets, in a project that has glTFast. Open the scene
// that has the imported terrains, and choose the export under Tools > Value Noise. A second run
// replaces what the first placed. Trees of your own prefabs stay.
#if UNITY_EDITOR
using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using UnityEditor;
using UnityEngine;

public static class ValueNoiseImporter
{
    const string Name = "@NAME";
    static readonly string[] Tables = { "@TABLES" };

    // The share of the screen's height below which each level of detail gives way to the next.
    static readonly float[] LodHeights = { 0.3f, 0.08f, 0.004f };

    [MenuItem("Tools/Value Noise/Place " + Name)]
    static void Place()
    {
        if (Terrain.activeTerrains.Length == 0)
        {
            Debug.LogError("Value Noise: open the scene that has the terrain first");
            return;
        }
        string script = AssetDatabase.GetAllAssetPaths().First(p => p.EndsWith("/" + Name + "_importer.cs"));
        string folder = script.Substring(0, script.LastIndexOf('/') + 1);
        var rows = Tables.SelectMany(table => Read(folder + table)).ToList();
        var prefabs = rows.Select(row => row.Mesh).Distinct().ToDictionary(
            mesh => mesh, mesh => Prefab(folder + Name + "_" + mesh));
        foreach (Terrain terrain in Terrain.activeTerrains)
            Plant(terrain, rows.Where(row => prefabs[row.Mesh] != null), prefabs);

        var water = AssetDatabase.LoadAssetAtPath<GameObject>(folder + Name + "_water.glb");
        if (water != null && GameObject.Find(water.name) == null)
            Undo.RegisterCreatedObjectUndo(PrefabUtility.InstantiatePrefab(water), "Place Water");
    }

    struct Row
    {
        public string Mesh;
        public Vector3 Position;
        public float Turn, Scale;
    }

    static IEnumerable<Row> Read(string path)
    {
        if (!File.Exists(path))
        {
            Debug.LogWarning("Value Noise: " + path + " is missing");
            yield break;
        }
        string[] columns = File.ReadLines(path).First().Split(',');
        foreach (string line in File.ReadLines(path).Skip(1))
        {
            string[] cells = line.Split(',');
            Func<string, string> text = column => cells[Array.IndexOf(columns, column)];
            Func<string, float> number = column => float.Parse(text(column), CultureInfo.InvariantCulture);
            var position = new Vector3(number("x"), number("y"), number("z"));
            yield return new Row { Mesh = text("mesh"), Position = position, Turn = number("turn"), Scale = number("scale") };
        }
    }

    // The prefab of this name, which is made from the .glb if there is none. A terrain only turns
    // a tree that has an LODGroup.
    static GameObject Prefab(string stem)
    {
        var prefab = AssetDatabase.LoadAssetAtPath<GameObject>(stem + ".prefab");
        if (prefab != null)
            return prefab;
        var model = AssetDatabase.LoadAssetAtPath<GameObject>(stem + ".glb");
        if (model == null)
        {
            Debug.LogWarning("Value Noise: " + stem + " has no .prefab, and no .glb that glTFast has imported");
            return null;
        }
        GameObject root = UnityEngine.Object.Instantiate(model);
        if (!root.TryGetComponent(out LODGroup group))
            group = root.AddComponent<LODGroup>();
        var levels = root.GetComponentsInChildren<Renderer>().OrderBy(renderer => renderer.name);
        group.SetLODs(levels.Zip(LodHeights, (renderer, height) => new LOD(height, new[] { renderer })).ToArray());
        group.RecalculateBounds();
        prefab = PrefabUtility.SaveAsPrefabAsset(root, stem + ".prefab");
        UnityEngine.Object.DestroyImmediate(root);
        return prefab;
    }

    static void Plant(Terrain terrain, IEnumerable<Row> rows, Dictionary<string, GameObject> prefabs)
    {
        TerrainData data = terrain.terrainData;
        Undo.RegisterCompleteObjectUndo(data, "Place Plants");
        var prototypes = data.treePrototypes.ToList();
        foreach (GameObject prefab in prefabs.Values)
            if (prefab != null && prototypes.All(prototype => prototype.prefab != prefab))
                prototypes.Add(new TreePrototype { prefab = prefab });
        var indices = prefabs.Where(pair => pair.Value != null).ToDictionary(
            pair => pair.Key, pair => prototypes.FindIndex(prototype => prototype.prefab == pair.Value));
        var trees = data.treeInstances.Where(tree => !indices.ContainsValue(tree.prototypeIndex)).ToList();
        Vector3 corner = terrain.GetPosition(), size = data.size;
        foreach (Row row in rows)
        {
            Vector3 offset = row.Position - corner;
            var share = new Vector3(offset.x / size.x, offset.y / size.y, offset.z / size.z);
            if (share.x < 0 || share.x >= 1 || share.z < 0 || share.z >= 1)
                continue;
            trees.Add(new TreeInstance
            {
                prototypeIndex = indices[row.Mesh],
                position = share,
                rotation = row.Turn * Mathf.Deg2Rad,
                widthScale = row.Scale,
                heightScale = row.Scale,
                color = Color.white,
                lightmapColor = Color.white,
            });
        }
        data.treePrototypes = prototypes.ToArray();
        data.SetTreeInstances(trees.ToArray(), true);
    }
}
#endif
