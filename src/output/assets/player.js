/**
 * @typedef {object} Departure
 * @property {string} id
 * @property {string} time
 * @property {string} entrance or the runway that it lands on
 * @property {boolean} lands
 * @property {string} reason
 * @property {Array<{id: string, to: string}>} moves
 */

/**
 * Steps the aircraft through their moves on the layout's drawing.
 * @param {object} plan
 * @param {Departure[]} plan.flights
 * @param {string[][]} plan.queued each waiting flight with its queue, in order of arrival
 * @param {[string, number[][]][]} plan.spots each spot with the points of its slots
 */
function startPlayer({ flights, queued, spots }) {
  const [slider, button, caption] = ["slider", "play", "caption"].map((id) => document.getElementById(id));
  const layer = add(document.querySelector("#area svg"), "g", {});
  const points = new Map(spots);
  const steps = flights.flatMap((flight) => [
    ...flight.moves.map(({ id, to }) => ({ id, to, text: `${flight.time}: ${id} moves to ${to}.` })),
    { id: flight.id, to: flight.entrance, leaves: true, text: `${flight.time}: ${flight.id} ${flight.lands ? "lands on" : "takes off from"} ${flight.entrance}. Held by: ${flight.reason}.` },
  ]);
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

  function show() {
    const count = Number(slider.value);
    const [filled, visible] = [new Map(), new Set()];
    for (const [id, spot] of placesAfter(count)) {
      const slot = filled.get(spot) ?? 0;
      filled.set(spot, slot + 1);
      const point = points.get(spot)[slot];
      if (!point) continue;
      if (!shown.has(id)) {
        shown.set(id, add(layer, "g", { class: "aircraft", "data-id": id }));
        add(shown.get(id), "rect", { x: -32, y: -10, width: 64, height: 20, rx: 10 });
        add(shown.get(id), "text", { y: 4 }, id.slice(0, 8));
      }
      const aircraft = shown.get(id);
      aircraft.style.transform = `translate(${point[0]}px, ${point[1]}px)`;
      aircraft.dataset.at = spot;
      aircraft.classList.toggle("leaving", steps[count - 1]?.id === id);
      visible.add(id);
    }
    for (const [id, aircraft] of shown) {
      if (!visible.has(id) && shown.delete(id)) aircraft.remove();
    }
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
