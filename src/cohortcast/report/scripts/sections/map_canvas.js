// A canvas of polygons that can be dragged and zoomed. It knows nothing of population.

class PolygonMap {
  /** `paint` draws with fill() and stroke(); `point` is told what is under the pointer, and whether it was clicked. */
  constructor(canvas, paint, point) {
    Object.assign(this, { canvas, paint, point, context: canvas.getContext("2d"), layers: new Map() });
    new ResizeObserver(() => this.box && this.redraw()).observe(canvas);
    canvas.onpointerdown = (event) => {
      this.drag = { x: event.clientX, y: event.clientY, distance: 0 };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => (this.drag ? this.pan(event) : point(this.under(event), false));
    canvas.onpointerup = (event) => {
      if (this.drag?.distance < 5) point(this.under(event), true);
      this.drag = null;
    };
    canvas.onpointercancel = () => (this.drag = null);
    canvas.onpointerleave = () => point(null, false);
    canvas.ondblclick = (event) => this.zoomBy(2, this.under(event));
  }

  /** A level's polygons by slot, each with its path and its box. */
  layer(level) {
    if (!this.layers.has(level)) {
      const { x, y, ring_lengths: lengths, ring_places: slots } = data.shapes[level];
      const polygons = new Map();
      let next = 0;
      lengths.forEach((length, ring) => {
        if (!polygons.has(slots[ring])) polygons.set(slots[ring], { path: new Path2D(), box: [1e9, 1e9, -1e9, -1e9] });
        const { path, box } = polygons.get(slots[ring]);
        path.moveTo(x[next], y[next]);
        for (const end = next + length; next < end; next++) {
          path.lineTo(x[next], y[next]);
          [box[0], box[1]] = [Math.min(box[0], x[next]), Math.min(box[1], y[next])];
          [box[2], box[3]] = [Math.max(box[2], x[next]), Math.max(box[3], y[next])];
        }
      });
      this.layers.set(level, polygons);
    }
    return this.layers.get(level);
  }

  fit(polygons) {
    const edge = (side, pick) => pick(...polygons.map(({ box }) => box[side]));
    this.box = [edge(0, Math.min), edge(1, Math.min), edge(2, Math.max), edge(3, Math.max)];
    this.zoom = 1;
    this.centre = [(this.box[0] + this.box[2]) / 2, (this.box[1] + this.box[3]) / 2];
  }

  get scale() {
    const [west, north, east, south] = this.box;
    const { clientWidth, clientHeight } = this.canvas;
    return 0.94 * this.zoom * Math.min(clientWidth / (east - west || 1), clientHeight / (south - north || 1));
  }

  zoomBy(factor, centre = this.centre) {
    Object.assign(this, { zoom: Math.min(256, Math.max(1 / 16, this.zoom * factor)), centre });
    this.redraw();
  }

  pan({ clientX: x, clientY: y }) {
    const [across, down] = [x - this.drag.x, y - this.drag.y];
    this.centre = [this.centre[0] - across / this.scale, this.centre[1] - down / this.scale];
    this.drag = { x, y, distance: this.drag.distance + Math.hypot(across, down) };
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.redraw());
  }

  under({ offsetX, offsetY }) {
    const { clientWidth, clientHeight } = this.canvas;
    return [offsetX - clientWidth / 2, offsetY - clientHeight / 2].map((far, axis) => this.centre[axis] + far / this.scale);
  }

  slotAt(level, [x, y]) {
    this.context.resetTransform();
    for (const [slot, { path, box }] of this.layer(level)) {
      const isNear = x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
      if (isNear && this.context.isPointInPath(path, x, y, "evenodd")) return slot;
    }
    return null;
  }

  redraw() {
    const { canvas, context, scale } = this;
    [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
    canvas.classList.toggle("zoomed", this.zoom > 1);
    context.translate(canvas.width / 2, canvas.height / 2);
    context.scale(scale * devicePixelRatio, scale * devicePixelRatio);
    context.translate(-this.centre[0], -this.centre[1]);
    context.lineJoin = "round";
    this.pixel = 1 / scale;
    this.paint();
  }

  fill(polygon, colour) {
    this.context.fillStyle = colour;
    this.context.fill(polygon.path, "evenodd");
  }

  stroke(polygon, colour, pixels) {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: pixels * this.pixel });
    this.context.stroke(polygon.path);
  }
}
