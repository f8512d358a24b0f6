"use strict";

/**
 * Adds an SVG element. Its text is never parsed as markup.
 * @param {Element} parent
 * @param {string} name
 * @param {Object<string, string|number>} attributes
 * @param {string} [text]
 * @returns {SVGElement}
 */
function add(parent, name, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

/**
 * @param {number} time
 * @param {boolean} isClock whether times are seconds since a midnight
 * @returns {string}
 */
function writeTime(time, isClock) {
  return isClock ? new Date(time * 1000).toISOString().slice(11, 16) : `${time} s`;
}

/**
 * The seconds between two labels on an axis of time.
 * @param {number} scale pixels for each second
 * @returns {number}
 */
function tickStep(scale) {
  return [60, 120, 300, 600, 1800, 3600, 21600, 86400].find((it) => it * scale >= 72) ?? Math.ceil(100 / scale);
}

/**
 * @typedef {object} Flight
 * @property {string} id
 * @property {number} ready
 * @property {number} opens
 * @property {?number} closes
 * @property {number} takeoff
 * @property {number} fcfs
 * @property {string} [reason]
 * @property {?string} [runway]
 * @property {boolean} [lands]
 */

/**
 * Draws a plan above FCFS, with a lane for each runway, a line between each flight's two times, and the slot windows below.
 * @param {HTMLElement} holder
 * @param {Flight[]} flights
 * @param {Array<{name: string, closures: number[][]}>} lanes
 * @param {boolean} isClock whether times are seconds since a midnight
 */
function drawTimeline(holder, flights, lanes, isClock) {
  holder.replaceChildren();
  if (flights.length === 0) return;
  const [LANE, ROW, MOST_ROWS] = [88, 16, 12];
  const laneY = (/** @type {number} */ lane) => 96 + LANE * lane;
  const FCFS = laneY(lanes.length - 1) + 70;
  const WINDOWS = FCFS + 40;
  const start = flights.reduce((least, it) => Math.min(least, it.opens, it.takeoff, it.fcfs), Infinity) - 60;
  const end = flights.reduce((most, it) => Math.max(most, it.takeoff, it.fcfs), -Infinity) + 90;
  const scale = Math.min(Math.max((holder.clientWidth - 70) / (end - start), 0.25), 60000 / (end - start));
  const x = (/** @type {number} */ time) => (Math.min(Math.max(time, start), end) - start) * scale;
  const write = (/** @type {number} */ time) => writeTime(time, isClock);

  const names = add(holder, "svg", { width: 60, height: WINDOWS + ROW, "font-weight": 600 });
  const scroller = holder.appendChild(Object.assign(document.createElement("div"), { className: "scroll" }));
  const svg = add(scroller, "svg", { width: x(end), role: "img", "aria-label": "The plan beside FCFS" });
  const step = tickStep(scale);
  for (let time = Math.ceil(start / step) * step; time < end; time += step) {
    add(svg, "line", { x1: x(time), x2: x(time), y1: 16, y2: "100%", stroke: "#e4e8ec" });
    add(svg, "text", { x: x(time), y: 11, "text-anchor": "middle", fill: "#5b6570" }, write(time));
  }
  lanes.forEach(({ name, closures }, lane) => {
    const [y, height] = lanes.length > 1 ? [laneY(lane) - 80, LANE] : [16, "100%"];
    add(names, "text", { y: laneY(lane) + 4 }, name.slice(0, 8) || "plan");
    if (name) add(svg, "line", { x2: "100%", y1: laneY(lane), y2: laneY(lane), stroke: "#c5ccd3" });
    for (const [from, to] of closures) {
      add(svg, "rect", { x: x(from), width: x(to) - x(from), y, height, fill: "#b3261e", opacity: 0.12 });
      if (x(to) - x(from) > 44) add(svg, "text", { x: x(from) + 4, y: y + 14, fill: "#b3261e" }, "closed");
    }
  });

  /** @type {number[]} Where each row of windows is free again. */
  const rows = [];
  for (const it of [...flights].sort((a, b) => a.opens - b.opens)) {
    const misses = (/** @type {number} */ time) => time < it.opens || (it.closes !== null && time > it.closes);
    const colour = misses(it.takeoff) ? "#b3261e" : it.lands ? "#00785a" : "#0b63a5";
    const PLAN = laneY(Math.max(lanes.findIndex(({ name }) => name === it.runway), 0));
    const mark = (/** @type {number} */ time, /** @type {number} */ y, /** @type {object} */ style) =>
      it.lands ? add(group, "path", { d: `M${x(time) - 6} ${y - 5}h12l-6 11z`, ...style }) : add(group, "circle", { cx: x(time), cy: y, r: 5, ...style });
    const group = add(svg, "g", { "data-id": it.id });
    const reason = it.reason ? `, held by: ${it.reason}` : "";
    add(group, "title", {}, `${it.id}: ready ${write(it.ready)}, ${it.lands ? "landing" : "take-off"} ${write(it.takeoff)}, FCFS ${write(it.fcfs)}${reason}`);
    add(group, "line", { x1: x(it.takeoff), y1: PLAN, x2: x(it.fcfs), y2: FCFS, stroke: "#a9b4bf" });
    mark(it.takeoff, PLAN, { fill: colour });
    mark(it.fcfs, FCFS, { fill: "#fff", stroke: misses(it.fcfs) ? "#b3261e" : "#5b6570", "stroke-width": 2 });
    add(group, "text", { transform: `translate(${x(it.takeoff) + 4} ${PLAN - 10}) rotate(-90)`, fill: colour }, it.id.slice(0, 10));
    if (it.closes === null) continue;
    const free = rows.findIndex((until) => until < x(it.opens));
    const row = free >= 0 ? free : Math.min(rows.length, MOST_ROWS - 1);
    rows[row] = Math.max(x(it.closes), x(it.takeoff), x(it.opens) + 60) + 8;
    const y = WINDOWS - 10 + row * ROW;
    add(group, "rect", { x: x(it.opens), y, width: Math.max(x(it.closes) - x(it.opens), 2), height: 13, rx: 3, fill: "#cfe8d8" });
    add(group, "text", { x: x(it.opens) + 6, y: y + 10.5, fill: "#1d4d30" }, it.id.slice(0, 10));
    add(group, "line", { x1: x(it.takeoff), x2: x(it.takeoff), y1: y - 1, y2: y + 14, stroke: colour, "stroke-width": 2 });
  }
  svg.setAttribute("height", WINDOWS + Math.max(rows.length, 1) * ROW);
  add(names, "text", { y: FCFS + 4 }, "FCFS");
  if (rows.length > 0) add(names, "text", { y: WINDOWS }, "windows");
}
