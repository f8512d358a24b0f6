/**
 * Plays a timed plan by the clock.
 * @param { {flights: Departure[], queued: string[][], tracks: Tracks, travel: Array<[string, number]>, isClock: boolean} } plan
 * @param {function(number): void} onTime is told each time that is shown
 */
function startClockPlayer(plan, onTime) {
  /** So many seconds a flight stays in sight on its runway. */
  const ON_RUNWAY = 8;
  const [slider, button, caption, speed] = ["slider", "play", "caption", "speed"].map((id) => document.getElementById(id));
  const { flights, tracks } = plan;
  const layer = add(document.querySelector("#area svg"), "g", { class: `by-clock ${tracks.isMap ? "on-map" : ""}` });
  const rollers = rollersOf(plan);
  roll(rollers);
  const spots = new Map(tracks.spots);
  const landings = flights.filter((it) => it.lands).map((flight) => (
    { flight, route: [[...spots.get(flight.entrance).points[0], 0]], frames: [[flight.takeoff, 0]] }
  ));
  const all = [...rollers, ...landings];
  /** @type {Map<string, SVGElement>} */
  const shown = new Map();
  let [time, request, lastFrame] = [0, 0, 0];

  function show() {
    for (const { flight, route, frames } of all) {
      const distance = frames[0][0] <= time && time < flight.takeoff + ON_RUNWAY ? interpolate(frames, 0, time)[1] : -1;
      if (distance < 0) {
        shown.get(flight.id)?.remove();
        shown.delete(flight.id);
        continue;
      }
      if (!shown.has(flight.id)) shown.set(flight.id, newAircraft(layer, flight.id, tracks.isMap));
      const [aircraft, [x, y]] = [shown.get(flight.id), interpolate(route, 2, distance)];
      aircraft.style.transform = `translate(${x}px, ${y}px)`;
      aircraft.classList.toggle("leaving", time >= flight.takeoff);
    }
    const next = flights.find((it) => it.takeoff + ON_RUNWAY > time);
    const now = plan.isClock ? new Date(time * 1000).toISOString().slice(11, 19) : `${Math.floor(time)} s`;
    const event = next && `${next.id} ${next.lands ? "lands on" : "takes off from"} ${next.entrance} at ${next.time}. Held by: ${next.reason}.`;
    caption.textContent = `${now}: ${event ?? "All have gone."}`;
    onTime(time);
  }

  function pause() {
    cancelAnimationFrame(request);
    [request, button.textContent] = [0, "Play"];
  }

  function advance() {
    // A tab that was out of sight goes on where it was.
    const elapsed = Math.min(performance.now() - lastFrame, 100);
    lastFrame = performance.now();
    slider.value = time = Math.min(time + (elapsed / 1000) * Number(speed.value), Number(slider.max));
    show();
    if (time < Number(slider.max)) request = requestAnimationFrame(advance);
    else pause();
  }

  slider.min = all.reduce((least, it) => Math.min(least, it.frames[0][0]), flights.at(-1).takeoff);
  slider.max = flights.reduce((most, it) => Math.max(most, it.takeoff), -Infinity) + ON_RUNWAY;
  slider.value = time = Number(slider.min);
  // A screen reader would be told of every second.
  caption.removeAttribute("aria-live");
  slider.addEventListener("input", () => {
    time = Number(slider.value);
    show();
  });
  button.addEventListener("click", () => {
    if (request) return pause();
    if (time >= Number(slider.max)) time = Number(slider.min);
    [lastFrame, button.textContent] = [performance.now(), "Pause"];
    advance();
  });
  show();
}
