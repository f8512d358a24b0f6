/**
 * Draws how many flights wait at each moment.
 * @param {HTMLElement} holder
 * @param {Array<[string, number[][]]>} series each under its name, as steps of time and count
 * @param {boolean} isClock whether times are seconds since a midnight
 * @returns {function(number): void} moves a marker to a time
 */
function drawQueue(holder, series, isClock) {
  const STYLES = {
    "FCFS": { stroke: "#8a949e", "stroke-width": 1.2 },
    "hindsight": { stroke: "#d55e00", "stroke-width": 1.2, "stroke-dasharray": "4 2" },
    "what happened": { stroke: "#0b63a5", "stroke-width": 2 },
  };
  const [width, LEFT, TOP, BOTTOM] = [Math.max(holder.clientWidth, 320), 30, 26, 176];
  const steps = series.flatMap(([, own]) => own);
  const start = steps.reduce((least, [time]) => Math.min(least, time), Infinity);
  const end = steps.reduce((most, [time]) => Math.max(most, time), start + 60);
  const most = steps.reduce((most, [, count]) => Math.max(most, count), 1);
  const x = (/** @type {number} */ time) => LEFT + ((time - start) / (end - start)) * (width - LEFT - 24);
  const y = (/** @type {number} */ count) => BOTTOM - (count / most) * (BOTTOM - TOP);
  const svg = add(holder, "svg", { viewBox: `0 0 ${width} ${BOTTOM + 22}`, "font-size": 11, role: "img", "aria-label": "The flights that wait, over time" });
  for (let count = 0; count <= most; count += Math.ceil(most / 5)) {
    add(svg, "line", { x1: LEFT, x2: x(end), y1: y(count), y2: y(count), stroke: "#e4e8ec" });
    add(svg, "text", { x: LEFT - 5, y: y(count) + 4, "text-anchor": "end", fill: "#5b6570" }, String(count));
  }
  const step = tickStep(x(start + 1) - LEFT);
  for (let time = Math.ceil(start / step) * step; time <= end; time += step) {
    add(svg, "text", { x: x(time), y: BOTTOM + 16, "text-anchor": "middle", fill: "#5b6570" }, writeTime(time, isClock));
  }
  series.forEach(([name, own], index) => {
    const line = own.map(([time, count]) => `H${x(time).toFixed(1)}V${y(count).toFixed(1)}`).join("");
    add(svg, "path", { d: `M${LEFT + 90 * index} 8h20M${LEFT} ${BOTTOM}${line}`, fill: "none", ...STYLES[name] });
    add(svg, "text", { x: LEFT + 90 * index + 25, y: 12 }, name);
  });
  const marker = add(svg, "line", { id: "now", x1: LEFT, x2: LEFT, y1: TOP - 6, y2: BOTTOM, stroke: "#1d232a" });
  return (time) => ["x1", "x2"].forEach((side) => marker.setAttribute(side, x(Math.max(time, start))));
}
