// The cases that the book's "try it" links open. They are the files of its tutorials.

import aptDat from "../../../examples/airport/apt.dat";
import criteriaFlights from "../../../examples/criteria/flights.csv";
import passengers from "../../../examples/criteria/passengers.toml";
import twelve from "../../../examples/flights.csv";
import four from "../../../examples/four.csv";
import mixedHour from "../../../examples/mixed-hour/flights.csv";
import closed from "../../../examples/morning/closed.toml";
import morning from "../../../examples/morning/flights.csv";
import ownSolver from "../../../examples/my-solver.toml";
import starterFlights from "../../../starter/flights.csv";
import starterLayout from "../../../starter/layout.toml";
import starterRules from "../../../starter/rules.toml";
import type { Engine } from "./engine";
import type { Presets } from "./protocol";
import type { Work } from "./work";

interface Example {
  title: string;
  changes: (presets: Presets, engine: Engine) => Promise<Partial<Work>> | Partial<Work>;
}

export const FIRST_EXAMPLE = "hour";

export const EXAMPLES = new Map<string, Example>([
  [FIRST_EXAMPLE, { title: "Departures on layout B", changes: () => ({}) }],
  ["four", { title: "Four flights", changes: () => ({ list: four }) }],
  [
    "starter",
    {
      title: "The first experiment's morning",
      changes: () => ({
        list: starterFlights,
        layout: starterLayout,
        rules: starterRules,
        objective: "makespan,total-delay",
      }),
    },
  ],
  ["airport", { title: "A made-up airport on its map", changes: (_, engine) => onTheMap(engine) }],
  ["criterion", { title: "Your own criterion", changes: () => ({ list: criteriaFlights, objective: passengers }) }],
  [
    "disrupted",
    { title: "A closed runway", changes: () => ({ list: morning, rules: closed, objective: "makespan,total-delay" }) },
  ],
  [
    "arrivals",
    {
      title: "Landings and take-offs",
      changes: ({ layout, rules }) => ({
        list: mixedHour,
        layout: layout["mixed-mode"] ?? "",
        rules: rules.uk ?? "",
        objective: "weighted-delay",
      }),
    },
  ],
  ["solver", { title: "A solver of your own", changes: () => ({ solver: ownSolver }) }],
]);

async function onTheMap(engine: Engine): Promise<Partial<Work>> {
  const about = { name: "apt.dat", airport: null, runway: "09" };
  return { layout: (await engine.ask("draft", about, new TextEncoder().encode(aptDat))).layout };
}

export async function example(name: string, presets: Presets, engine: Engine): Promise<Work> {
  const found = EXAMPLES.get(name);
  if (!found) throw new Error("The link names no example of this book. Choose one from the list.");
  return {
    listName: "flights.csv",
    list: twelve,
    listIsBinary: false,
    reading: "",
    layout: presets.layout.b ?? "",
    rules: presets.rules.study ?? "",
    objective: "total-delay",
    solver: presets.solver.auto ?? "",
    softSlots: false,
    limit: "10",
    limitsWork: false,
    ...(await found.changes(presets, engine)),
  };
}
