//! A run's figures in a planner's units: minutes a flight, tonnes and money.

use super::runs::{Measure, Run, Runs};
use crate::lists::CO2_OF_FUEL;

#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    /// In its own unit.
    Objective(Measure),
    Delay,
    /// Unimpeded, within the layout.
    Taxiing,
    /// Both of those.
    Time,
    Fuel,
    Co2,
    Money,
}

impl Runs {
    /// An objective that sums delays is easier to take in as minutes a flight.
    pub fn quantity_of(&self, measure: Measure) -> Quantity {
        let quantity = match self.measures[measure].as_str() {
            "total-delay" if self.have_taxiing() => Quantity::Time,
            "total-delay" | "queue-delay" => Quantity::Delay,
            _ => Quantity::Objective(measure),
        };
        if self.have(quantity) { quantity } else { Quantity::Objective(measure) }
    }

    /// Whether every run with figures has it, so that means of it compare.
    pub fn have(&self, quantity: Quantity) -> bool {
        let mut counted = self.all.iter().filter(|run| run.has_figures() && !run.departures.is_empty()).peekable();
        counted.peek().is_some() && counted.all(|run| self.value(run, quantity).is_some())
    }

    pub fn have_taxiing(&self) -> bool {
        self.all.iter().any(|run| run.account.is_some_and(|it| it.taxiing != 0))
    }

    pub fn value(&self, run: &Run, quantity: Quantity) -> Option<f64> {
        if let Quantity::Objective(measure) = quantity {
            return run.figure(measure);
        }
        let (account, flights) = (run.account.filter(|_| run.has_figures())?, run.departures.len() as f64);
        let minutes = (account.waiting + account.taxiing) as f64 / 60.0;
        match quantity {
            Quantity::Objective(_) | Quantity::Time => Some(minutes / flights),
            Quantity::Delay => Some(account.waiting as f64 / 60.0 / flights),
            Quantity::Taxiing => Some(account.taxiing as f64 / 60.0 / flights),
            _ => self.worth(run, quantity, minutes, account.fuel.map(|it| it as f64 / 1000.0)),
        }
    }

    /// The fuel, CO₂ or money that so many minutes and kilograms of one run come to: in a year, or else for a flight.
    pub fn worth(&self, run: &Run, quantity: Quantity, minutes: f64, kilograms: Option<f64>) -> Option<f64> {
        let (days, flights) = (run.account?.days as f64, run.departures.len() as f64);
        let scale = self.presentation.days_a_year.map_or(1.0 / flights, |a_year| a_year / days);
        let mass =
            |kilograms: f64| scale * kilograms / if self.presentation.days_a_year.is_some() { 1000.0 } else { 1.0 };
        Some(match quantity {
            Quantity::Objective(_) | Quantity::Time | Quantity::Delay | Quantity::Taxiing => return None,
            Quantity::Fuel => mass(kilograms?),
            Quantity::Co2 => mass(kilograms? * CO2_OF_FUEL),
            Quantity::Money => {
                let prices = self.presentation.prices.as_ref()?;
                let of_a_kilogram = prices.fuel.unwrap_or(0.0) + prices.co2.unwrap_or(0.0) * CO2_OF_FUEL / 1000.0;
                let of_fuel = if prices.need_fuel() { kilograms? * of_a_kilogram } else { 0.0 };
                scale * (of_fuel + minutes * prices.delay.unwrap_or(0.0))
            }
        })
    }

    pub fn name_of(&self, quantity: Quantity) -> &str {
        match quantity {
            Quantity::Objective(measure) => &self.measures[measure],
            Quantity::Delay => "delay",
            Quantity::Taxiing => "taxiing",
            Quantity::Time => "delay and taxiing",
            Quantity::Fuel => "fuel",
            Quantity::Co2 => "CO₂",
            Quantity::Money => "money",
        }
    }

    pub fn unit_of(&self, quantity: Quantity) -> String {
        let mass = if self.presentation.days_a_year.is_some() { "t" } else { "kg" };
        let currency = self.presentation.prices.as_ref().and_then(|prices| prices.currency.as_deref());
        match quantity {
            Quantity::Objective(it) => {
                super::words::unit(&self.measures[it], &self.units[it]).unwrap_or_default().into()
            }
            Quantity::Delay | Quantity::Taxiing | Quantity::Time => "minutes a flight".into(),
            Quantity::Fuel | Quantity::Co2 => mass.into(),
            Quantity::Money => currency.unwrap_or("€").into(),
        }
    }

    /// For a column or a ruler. `what` comes after its name, as in "fuel saved".
    pub fn heading(&self, quantity: Quantity, what: &str) -> String {
        let name = format!("{} {what}", self.name_of(quantity));
        let span = match quantity {
            Quantity::Fuel | Quantity::Co2 | Quantity::Money if self.presentation.days_a_year.is_some() => "a year",
            Quantity::Fuel | Quantity::Co2 | Quantity::Money => "a flight",
            _ => "",
        };
        format!("{}, {} {span}", name.trim_end(), self.unit_of(quantity)).trim_end_matches([',', ' ']).into()
    }
}
