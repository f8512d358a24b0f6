//! The whole `holdshort` command line, with more plugins. Each file holds one, of the family that is named beside it.

// What the problem is.
mod airline_order; // Constraint
mod connections; // Objective
mod fair_share; // Objective
mod near_heavies; // Policy
mod same_airline; // Separation
mod waves; // Traffic

// How it is searched.
mod jitter; // SideSearch
mod late_acceptance; // Acceptance
mod later_half; // Decomposition
mod patience; // Pruning
mod reverse; // Neighbourhood
mod soonest; // Neighbourhood
mod stranded; // Pruning
mod unhindered; // Global
mod urgency; // Local

fn main() -> std::process::ExitCode {
    holdshort::main()
}
