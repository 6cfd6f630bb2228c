// Unpacks the meshes, and joins those of many elements into one of plotly's traces.
function unpacked(text, Type) {
  const binary = atob(text), bytes = new Uint8Array(binary.length);
  for (let n = 0; n < binary.length; n++) bytes[n] = binary.charCodeAt(n);
  return new Type(bytes.buffer);
}

function unpackSolids({ counts, vertices, faces }) {
  const sizes = unpacked(counts, Uint32Array);
  const points = unpacked(vertices, Float32Array), corners = unpacked(faces, Uint16Array);
  let point = 0, corner = 0;
  return elements.map((_, n) => ({
    points: points.subarray(point, (point += 3 * sizes[2 * n])),
    corners: corners.subarray(corner, (corner += 3 * sizes[2 * n + 1])),
  }));
}

// `owners` leads from a picked vertex back to its element.
function meshTrace(solids, indices, color) {
  const x = [], y = [], z = [], i = [], j = [], k = [], owners = [];
  for (const index of indices) {
    const { points, corners } = solids[index], first = x.length;
    for (let n = 0; n < points.length; n += 3) {
      x.push(points[n]); y.push(points[n + 1]); z.push(points[n + 2]); owners.push(index);
    }
    for (let n = 0; n < corners.length; n += 3) {
      i.push(first + corners[n]); j.push(first + corners[n + 1]); k.push(first + corners[n + 2]);
    }
  }
  const trace = {
    type: "mesh3d", color, flatshading: true, hoverinfo: "none",
    x: Float32Array.from(x), y: Float32Array.from(y), z: Float32Array.from(z),
    i: Uint32Array.from(i), j: Uint32Array.from(j), k: Uint32Array.from(k),
    lighting: { ambient: 0.72, diffuse: 0.45, specular: 0, fresnel: 0, facenormalsepsilon: 0, vertexnormalsepsilon: 0 },
  };
  return { trace, owners };
}

// Pairs of vertices where the surface turns or ends; without them, neighbours of one colour merge.
function creases({ points, corners }) {
  const unpaired = new Map(), found = [];
  const between = (a, b) => [0, 1, 2].map((axis) => points[3 * b + axis] - points[3 * a + axis]);
  for (let n = 0; n < corners.length; n += 3) {
    const [a, b, c] = corners.subarray(n, n + 3), u = between(a, b), v = between(a, c);
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    for (const [from, to] of [[a, b], [b, c], [c, a]]) {
      const key = Math.min(from, to) * 65536 + Math.max(from, to), other = unpaired.get(key);
      if (!other) { unpaired.set(key, normal); continue; }
      unpaired.delete(key);
      const dot = normal[0] * other[0] + normal[1] * other[1] + normal[2] * other[2];
      if (Math.abs(dot) < 0.8 * Math.hypot(...normal) * Math.hypot(...other)) found.push(key);
    }
  }
  return found.concat([...unpaired.keys()]).map((key) => [Math.floor(key / 65536), key % 65536]);
}

function outlineTrace(solids, indices) {
  const x = [], y = [], z = [], owners = [];
  for (const index of indices) {
    const solid = solids[index];
    for (const [a, b] of (solid.creases ??= creases(solid))) {
      [x, y, z].forEach((list, axis) => list.push(solid.points[3 * a + axis], solid.points[3 * b + axis], null));
      owners.push(index, index, index);
    }
  }
  const line = { color: "#2b3138", width: 2.5 };
  return { trace: { type: "scatter3d", mode: "lines", hoverinfo: "none", line, x, y, z }, owners };
}

function extentOf(solids, indices) {
  const low = [Infinity, Infinity, Infinity], high = low.map((value) => -value);
  for (const index of indices) {
    solids[index].points.forEach((value, n) => {
      low[n % 3] = Math.min(low[n % 3], value);
      high[n % 3] = Math.max(high[n % 3], value);
    });
  }
  return indices.length ? low.map((value, axis) => [value - 0.1, high[axis] + 0.1]) : [[0, 1], [0, 1], [0, 1]];
}
