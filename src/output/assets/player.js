/**
 * @typedef {object} Departure
 * @property {string} id
 * @property {number} takeoff
 * @property {string} time
 * @property {string} entrance or the runway that it lands on
 * @property {boolean} lands
 * @property {string} reason
 * @property {Array<{id: string, to: string, time?: number}>} moves
 */

/**
 * @typedef {object} Slot
 * @property {string} spot
 * @property {number} point
 */

/**
 * @typedef {object} Tracks
 * @property {Array<[string, {points: number[][], slots: number[]}]>} spots each with its points, and those of them at which aircraft stand
 * @property {Array<[string, string, number[][]]>} links the points from one spot to the next
 * @property {boolean} isMap
 */

/**
 * The points along which an aircraft gets from one slot to another; none where no taxiway leads there.
 * @param {Tracks} tracks
 * @param {Slot} from
 * @param {Slot} to
 * @returns {number[][]}
 */
function wayBetween(tracks, from, to) {
  const spots = new Map(tracks.spots);
  const [before, after] = [from, to].map(({ spot }) => spots.get(spot).points);
  if (from.spot === to.spot) return before.slice(from.point, to.point + 1);
  const link = tracks.links.find(([tail, head]) => tail === from.spot && head === to.spot);
  return link ? [...before.slice(from.point), ...link[2], ...after.slice(0, to.point + 1)] : [];
}

/**
 * @param {SVGElement} layer
 * @param {string} id
 * @param {boolean} isMap
 * @returns {SVGElement}
 */
function newAircraft(layer, id, isMap) {
  const aircraft = add(layer, "g", { class: "aircraft", "data-id": id });
  add(aircraft, "rect", isMap ? { x: -7, y: -7, width: 14, height: 14, rx: 7 } : { x: -32, y: -10, width: 64, height: 20, rx: 10 });
  add(aircraft, "text", { y: isMap ? -11 : 4 }, id.slice(0, 8));
  return aircraft;
}

/**
 * Steps the aircraft through their moves on the layout's drawing.
 * @param {object} plan
 * @param {Departure[]} plan.flights
 * @param {string[][]} plan.queued each waiting flight with the spot that it starts from, heads first
 * @param {Tracks} plan.tracks
 * @param {function(number): void} onTime is told the time of each step
 */
function startPlayer({ flights, queued, tracks }, onTime) {
  const [slider, button, caption] = ["slider", "play", "caption"].map((id) => document.getElementById(id));
  const layer = add(document.querySelector("#area svg"), "g", { class: tracks.isMap ? "on-map" : "" });
  const spots = new Map(tracks.spots);
  const steps = flights.flatMap((flight) => [
    ...flight.moves.map(({ id, to }) => ({ id, to, text: `${flight.time}: ${id} moves to ${to}.` })),
    { id: flight.id, to: flight.entrance, leaves: true, text: `${flight.time}: ${flight.id} ${flight.lands ? "lands on" : "takes off from"} ${flight.entrance}. Held by: ${flight.reason}.` },
  ].map((step) => ({ ...step, time: flight.takeoff })));
  /** @type {Map<string, SVGElement>} */
  const shown = new Map();
  let timer = 0;

  /**
   * Where each aircraft is after so many steps. A map keeps the order of entry.
   * @param {number} count
   * @returns {Map<string, string>}
   */
  function placesAfter(count) {
    const places = new Map(queued);
    steps.slice(0, count).forEach((step, index) => {
      places.delete(step.id);
      if (!step.leaves || index === count - 1) places.set(step.id, step.to);
    });
    return places;
  }

  /**
   * @param {SVGElement} aircraft
   * @param {string} spot
   * @param {number} point
   */
  function put(aircraft, spot, point) {
    const at = (/** @type {number[]} */ [x, y]) => `translate(${x}px, ${y}px)`;
    const from = { spot: aircraft.dataset.at, point: Number(aircraft.dataset.point) };
    const way = tracks.isMap && from.spot ? wayBetween(tracks, from, { spot, point }) : [];
    aircraft.style.transform = at(spots.get(spot).points[point]);
    Object.assign(aircraft.dataset, { at: spot, point });
    if (way.length > 1) aircraft.animate(way.map((it) => ({ transform: at(it) })), 600);
  }

  function show() {
    const count = Number(slider.value);
    const [filled, visible] = [new Map(), new Set()];
    for (const [id, spot] of placesAfter(count)) {
      const slot = filled.get(spot) ?? 0;
      filled.set(spot, slot + 1);
      const point = spots.get(spot).slots[slot];
      if (point === undefined) continue;
      if (!shown.has(id)) shown.set(id, newAircraft(layer, id, tracks.isMap));
      const aircraft = shown.get(id);
      put(aircraft, spot, point);
      aircraft.classList.toggle("leaving", steps[count - 1]?.id === id);
      visible.add(id);
    }
    for (const [id, aircraft] of shown) {
      if (!visible.has(id) && shown.delete(id)) aircraft.remove();
    }
    onTime(steps[count - 1]?.time ?? -Infinity);
    caption.textContent = count === 0 ? "Before the first move. A queue shows its next three flights." : steps[count - 1].text;
  }

  function pause() {
    clearInterval(timer);
    [timer, button.textContent] = [0, "Play"];
  }

  function advance() {
    slider.stepUp();
    show();
    if (slider.value === slider.max) pause();
  }

  slider.max = steps.length;
  slider.addEventListener("input", show);
  button.addEventListener("click", () => {
    if (timer) return pause();
    if (slider.value === slider.max) slider.value = 0;
    [timer, button.textContent] = [setInterval(advance, 700), "Pause"];
    advance();
  });
  show();
}
