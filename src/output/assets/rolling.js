// Where each aircraft is at each moment of a timed plan.
//
// A plan says when an aircraft enters a place, and knows nothing of its length. So an aircraft is drawn as far on as the
// plan has it, but never nearer than a gap to the one ahead. It makes that up when it can, and always by its take-off.

/**
 * An aircraft's stay in one spot. Distances are pixels along its own route.
 * @typedef {object} Visit
 * @property {string} spot
 * @property {number} enters
 * @property {number} travel the seconds from `start` to `head`
 * @property {number} start
 * @property {number} head
 * @property {number} gap
 * @property {?{roller: Roller, index: number} } ahead the visit before it in that spot
 * @property {number[]} [shared] how far before and after `head` the route of that one runs together with its own
 */

/**
 * @typedef {object} Roller
 * @property {Departure} flight
 * @property {Visit[]} visits
 * @property {number[][]} route points, each with its distance from the first
 * @property {number} topSpeed
 * @property {number} [at] how far it has got
 * @property {number[][]} frames times with distances; between two, its speed is constant
 */

/** In pixels, and the seconds in which an aircraft rolls up its queue before it is ready. */
const [WIDEST_GAP, LEAST_GAP, APPROACH] = [26, 15, 20];
/** In pixels: routes that are so far apart have room for an aircraft each. */
const APART = 21;
/** A day that would need more steps than this is worked out in longer ones. */
const MOST_STEPS = 4e6;

/**
 * The value of a rising, piecewise linear function.
 * @param {number[][]} rows
 * @param {number} by the column that holds the argument
 * @param {number} value
 * @returns {number[]} a row between two of them
 */
function interpolate(rows, by, value) {
  let [low, high] = [0, rows.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rows[middle][by] <= value) low = middle;
    else high = middle;
  }
  const share = Math.min(Math.max((value - rows[low][by]) / (rows[high][by] - rows[low][by]) || 0, 0), 1);
  return rows[low].map((cell, column) => cell + share * (rows[high][column] - cell));
}

/**
 * The route and the visits of each flight that is still to take off. Of those that start in one spot, the head is first.
 * @param { {flights: Departure[], queued: string[][], tracks: Tracks, travel: Array<[string, number]>} } plan
 * @returns {Roller[]}
 */
function rollersOf({ flights, queued, tracks, travel }) {
  const [spots, seconds, byId] = [new Map(tracks.spots), new Map(travel), new Map(flights.map((it) => [it.id, it]))];
  const [rollers, lastIn] = [new Map(), new Map()];
  const outset = flights.reduce((least, it) => Math.min(least, it.comes), Infinity) - APPROACH;

  function enter(/** @type {Roller} */ roller, /** @type {string} */ spot, /** @type {number} */ enters, /** @type {number} */ travel) {
    const [{ route, visits }, { points, slots }] = [roller, spots.get(spot)];
    const before = visits.at(-1);
    const from = before && { spot: before.spot, point: spots.get(before.spot).slots[0] };
    for (const [x, y] of from ? wayBetween(tracks, from, { spot, point: slots[0] }) : points.slice(0, slots[0] + 1)) {
      const [lastX, lastY, distance] = route.at(-1) ?? [x, y, 0];
      route.push([x, y, distance + Math.hypot(x - lastX, y - lastY)]);
    }
    const [start, head] = [before?.head ?? 0, route.at(-1)[2]];
    const gap = tracks.isMap ? Math.min(Math.max((head - start) / slots.length, LEAST_GAP), WIDEST_GAP) : 24;
    visits.push({ spot, enters, travel, start, head, gap, ahead: lastIn.get(spot) });
    lastIn.set(spot, { roller, index: visits.length - 1 });
    roller.topSpeed = Math.max(roller.topSpeed, (2 * (head - start)) / Math.max(travel, 5));
  }

  const positions = new Set(tracks.links.map(([, to]) => to));
  for (const [id, spot] of queued.filter(([id]) => byId.has(id))) {
    const roller = { flight: byId.get(id), visits: [], route: [], topSpeed: 1, frames: [] };
    rollers.set(id, roller);
    if (positions.has(spot)) enter(roller, spot, outset, 0);
    else enter(roller, spot, roller.flight.comes - APPROACH, APPROACH);
    roller.topSpeed = 1;
  }
  for (const { id, moves, entrance, takeoff } of flights) {
    for (const move of moves) enter(rollers.get(move.id), move.to, move.time, seconds.get(move.to));
    if (rollers.has(id)) enter(rollers.get(id), entrance, takeoff - seconds.get(entrance), seconds.get(entrance));
  }
  return [...rollers.values()];
}

/**
 * Fills in `shared`. On a map, taxiways join before the layout says so, and part later.
 * @param {Roller[]} rollers
 */
function findSharedWays(rollers) {
  const [known, wayOf] = [new Map(), (/** @type {Roller} */ it) => it.visits.map(({ spot }) => spot)];
  for (const roller of rollers) {
    for (const visit of roller.visits.filter((it) => it.ahead)) {
      const { roller: other, index } = visit.ahead;
      const reach = (/** @type {number} */ direction) => {
        for (let far = 0; ; far += 2) {
          const distance = visit.head + direction * far;
          if (distance < 0 || distance > roller.route.at(-1)[2]) return Infinity;
          const [x, y] = interpolate(roller.route, 2, distance);
          const [otherX, otherY] = interpolate(other.route, 2, other.visits[index].head + direction * far);
          if (Math.hypot(x - otherX, y - otherY) > APART) return far;
        }
      };
      const key = JSON.stringify([visit.spot, wayOf(roller), wayOf(other)]);
      if (!known.has(key)) known.set(key, [reach(-1), reach(1)]);
      visit.shared = known.get(key);
    }
  }
}

/**
 * How far the plan, and those ahead, let an aircraft get.
 * @param {Roller} roller
 * @param {number} time
 * @returns {number}
 */
function limitOf({ visits }, time) {
  const last = Math.max(visits.findLastIndex((visit) => visit.enters <= time), 0);
  const { enters, travel, start, head } = visits[last];
  let limit = time >= enters + travel ? head : start + ((head - start) * (time - enters)) / travel;
  for (const { ahead, head, gap, shared } of visits) {
    if (!ahead || ahead.roller.flight.takeoff < time) continue;
    const past = (ahead.roller.at ?? -Infinity) - ahead.roller.visits[ahead.index].head;
    if (past < shared[1]) limit = Math.min(limit, head + Math.max(past - gap, -shared[0], -1e6));
  }
  return limit;
}

/**
 * Fills in the frames of all aircraft.
 * @param {Roller[]} rollers
 */
function roll(rollers) {
  findSharedWays(rollers);
  const appears = (/** @type {Roller} */ it) => it.visits[0].enters;
  const step = Math.ceil(rollers.reduce((sum, it) => sum + it.flight.takeoff - appears(it), 1) / MOST_STEPS);
  const toCome = rollers.toSorted((a, b) => appears(a) - appears(b)).reverse();
  /** @type {Roller[]} */
  let present = [];
  for (let time = -Infinity; present.length + toCome.length > 0; time += step) {
    if (present.length === 0) time = appears(toCome.at(-1));
    while (toCome.length > 0 && appears(toCome.at(-1)) <= time) present.push(toCome.pop());
    for (const roller of present) {
      const { at, flight, frames, topSpeed, visits } = roller;
      const [limit, own] = [limitOf(roller, time), visits.find((it) => it.head > at) ?? visits.at(-1)];
      const speed = Math.max((1.5 * (own.head - own.start)) / Math.max(own.travel, 1), topSpeed / 4);
      const reached = at === undefined ? limit : Math.max(at, Math.min(limit, at + Math.min(speed, topSpeed) * step));
      roller.at = Math.max(reached, visits.at(-1).head - topSpeed * Math.max(flight.takeoff - time, 0));
      if (frames.length > 1 && frames.at(-2)[1] === roller.at) frames.pop();
      frames.push([Math.min(time, flight.takeoff), roller.at]);
    }
    present = present.filter((it) => it.flight.takeoff > time);
  }
}
