// Prints the properties that web-ifc finds in a model, by the name of what they describe.
const { readFileSync } = require("node:fs");
const { IfcAPI, IFCRELDEFINESBYPROPERTIES } = require("web-ifc");

async function main() {
  const api = new IfcAPI();
  await api.Init();
  const model = api.OpenModel(readFileSync(process.argv[2]));
  const meshed = new Set();
  api.StreamAllMeshes(model, (mesh) => meshed.add(mesh.expressID));
  const found = { meshes: meshed.size };
  for (const id of api.GetLineIDsWithType(model, IFCRELDEFINESBYPROPERTIES)) {
    const relation = api.GetLine(model, id);
    const set = api.GetLine(model, relation.RelatingPropertyDefinition.value, true);
    const name = api.GetLine(model, relation.RelatedObjects[0].value).Name.value;
    for (const property of set.HasProperties) {
      (found[name] ??= {})[`${set.Name.value}.${property.Name.value}`] = property.NominalValue.value;
    }
  }
  console.log(JSON.stringify(found));
}

main();
