// The 3D view: a trace for each colour of the legend.
const MOST_OUTLINED_TRIANGLES = 30000;
const view = { solids: null, owners: [], hidden: new Set(), pointed: null, drawn: false };
const frame = new Set(data.frame);
const chosenColouring = () => data.colourings[byId("quantity").value];

function sceneLayout(ranges) {
  const sizes = ranges.map(([low, high]) => high - low), diagonal = Math.hypot(...sizes);
  // A tall shape needs more distance than a wide one, as the view is wider than it is high.
  const [x, y, z] = sizes.map((size) => (size / diagonal) * (1.75 - 0.6 * sizes[2] / diagonal));
  const [xaxis, yaxis, zaxis] = ranges.map((range) => ({ range, visible: false, showspikes: false }));
  const camera = { eye: { x: -0.85, y: -1.45, z: 0.85 }, center: { x: 0, y: 0, z: -0.1 } };
  return {
    margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false, uirevision: "kept",
    scene: { xaxis, yaxis, zaxis, camera, aspectmode: "manual", aspectratio: { x, y, z }, dragmode: "turntable" },
  };
}

async function drawView() {
  const { title, legend, swatches } = chosenColouring(), { solids } = view;
  const filters = ["storey", "role"].filter((key) => byId(key).value);
  const frameOnly = byId("frame-only");
  const shown = [...elements.keys()].filter((n) => solids[n].corners.length && !view.hidden.has(swatches[n]) &&
    (!frameOnly.checked || frame.has(n)) && filters.every((key) => elements[n][key] === byId(key).value));
  const parts = legend
    .map(([colour], swatch) => meshTrace(solids, shown.filter((n) => swatches[n] === swatch), colour))
    .filter((part) => part.owners.length);
  if (shown.reduce((sum, n) => sum + solids[n].corners.length / 3, 0) <= MOST_OUTLINED_TRIANGLES) {
    parts.push(outlineTrace(solids, shown));
  }
  view.owners = parts.map((part) => part.owners);
  const limits = [...filters.map((key) => byId(key).value), frameOnly.checked && frameOnly.parentNode.textContent.trim()];
  byId("view-title").textContent = [title, ...limits.filter(Boolean)].join(" · ");
  const config = { displayModeBar: false, responsive: true };
  await Plotly.react(byId("plot"), parts.map((part) => part.trace), sceneLayout(extentOf(solids, shown)), config);
}

function legendItem([colour, meaning], swatch, count) {
  const box = Object.assign(make("input"), { type: "checkbox", checked: !view.hidden.has(swatch) });
  const patch = make("i"), note = make("span", "quiet", ` · ${byId("view-legend").dataset.hidden}`);
  patch.style.background = colour;
  note.hidden = box.checked;
  box.addEventListener("change", () => {
    view.hidden[box.checked ? "delete" : "add"](swatch);
    note.hidden = box.checked;
    drawView();
  });
  return make("li", "", make("label", "", box, patch, `${meaning} (${count})`, note));
}

function chooseColouring() {
  const { legend, swatches, plain } = chosenColouring();
  const counts = legend.map((_, swatch) => swatches.filter((own) => own === swatch).length);
  // Cladding and decks would hide the members that utilisation is about. What fails is never hidden at first.
  const hidesPlain = byId("quantity").value === "utilisation" && counts[plain] < elements.length;
  view.hidden = new Set(hidesPlain ? [plain] : []);
  byId("frame-only").checked =
    hidesPlain && frame.size > 0 && elements.every((element, n) => frame.has(n) || element.status !== "fail");
  refill(byId("view-legend"), legend.map((entry, swatch) => legendItem(entry, swatch, counts[swatch])));
  return drawView();
}

function followPointer(scene) {
  const point = (index) => {
    view.pointed = index;
    const { legend, swatches } = chosenColouring(), element = elements[index];
    byId("pointed").textContent = element ? `${element.name} · ${element.role} · ${legend[swatches[index]][1]}` : "";
  };
  scene.on("plotly_hover", ({ points: [hit] }) => point(view.owners[hit.curveNumber]?.[hit.pointNumber] ?? null));
  scene.on("plotly_unhover", () => point(null));
  // plotly's own click also fires while the view is being turned.
  let pressed = null;
  scene.addEventListener("pointerdown", (event) => { pressed = event; }, true);
  scene.addEventListener("click", ({ clientX, clientY }) => {
    const isStill = pressed && Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) < 4;
    if (isStill && view.pointed !== null) openCalculation(view.pointed);
  }, true);
}

// A copy on a plain canvas, which a printer scales like any picture.
function takeSnapshot() {
  const source = view.drawn && byId("plot").querySelector("canvas");
  if (!source || !source.width) return;
  const copy = Object.assign(byId("snapshot"), { width: source.width, height: source.height });
  copy.getContext("2d").drawImage(source, 0, 0);
}

// WebGL discards a frame once it is shown, and printing cannot wait for another.
function keepFrames() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    return getContext.call(this, kind, kind.includes("webgl") ? { ...options, preserveDrawingBuffer: true } : options);
  };
}

function withoutView(reason) {
  byId("viewer").hidden = true;
  byId(reason).hidden = false;
}

async function startView() {
  if (!make("canvas").getContext("webgl")) return withoutView("no-view");
  if (!window.Plotly) return withoutView("no-library");
  keepFrames();
  view.solids = unpackSolids(data.solids);
  for (const [key, { title, swatches, plain }] of Object.entries(data.colourings)) {
    if (swatches.some((swatch) => swatch !== plain)) byId("quantity").add(new Option(title, key));
  }
  for (const key of ["storey", "role"]) {
    for (const text of new Set(elements.map((element) => element[key]))) if (text) byId(key).add(new Option(text, text));
  }
  for (const key of ["storey", "frame-only"]) byId(key).addEventListener("change", drawView);
  byId("role").addEventListener("change", () => { byId("frame-only").checked = false; drawView(); });
  byId("quantity").addEventListener("change", chooseColouring);
  await chooseColouring();
  followPointer(byId("plot"));
  view.drawn = true;
  byId("viewer").dataset.drawn = "";
}

// After the first paint, so that the basis can be read while a large model is drawn.
if (data.solids) setTimeout(() => startView().catch(() => withoutView("no-view")));
