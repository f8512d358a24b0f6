//! The doubts of the columns that have not become fields.

use super::Review;
use crate::lists::columns::meanings::{Circumstances, Doubt};
use crate::lists::columns::profile::{Content, Profile, Side};
use crate::lists::times::DAY;

impl Review<'_> {
    /// One for each content, with the header of its column.
    pub(super) fn unread(&self, read: &[usize]) -> Vec<(&str, Doubt)> {
        let (fields, reading) = (self.rows.fields, self.rows.fields.reading);
        let has_movements = fields.get("movement").is_ok_and(|field| field.exists());
        let stands_in =
            |name: &&str| fields.get(name).is_ok_and(|field| field.column.is_none() && field.default.is_some());
        let is_undated = self.times.clock.first_day.is_none()
            && !(reading.in_order && self.flights.iter().any(|it| it.ready() >= DAY))
            && self.flights.iter().all(|it| (0..2 * DAY).contains(&it.ready()));
        let circumstances = Circumstances {
            profiles: fields.profiles(),
            rows: fields.table.rows.len(),
            knows_days: !is_undated,
            has_runways: self.needs.has_runways(),
            defaults: ["wake", "sid"]
                .into_iter()
                .filter(stands_in)
                .filter(|name| *name == "sid" || fields.get("type").is_ok_and(|it| !it.exists()))
                .collect(),
        };
        let is_chosen_from = |it: &Profile<'_>| reading.filter.iter().any(|condition| condition.starts_with(it.header));
        let is_settled = |it: &Profile<'_>, content| match content {
            // Under its own name, the problem warns of arrivals on a layout without runways.
            Content::Movements => {
                it.header == "movement"
                    && it.any(|value| ["a", "arr", "arrival", "landing"].contains(&&*value.to_lowercase()))
                    || (has_movements && (self.needs.has_runways() || self.needs.is_lenient))
            }
            _ if self.times.are_plain(self.rows) => true,
            Content::Airports => {
                let is_told = fields.get("movement").is_ok_and(|field| field.default.is_some());
                reading.airport.is_some() || (is_told && it.side() == Some(Side::Destination)) || is_chosen_from(it)
            }
            Content::Weekdays | Content::Statuses | Content::Runways => is_chosen_from(it),
            _ => false,
        };
        let is_read = |it: &Profile<'_>| match it.content {
            _ if !read.contains(&it.column) => false,
            Some(Content::Runways) => self.needs.has_runways(),
            // Under a header such as `type`, arrivals and departures may have been taken for another field.
            Some(Content::Movements) => {
                fields.get("movement").is_ok_and(|field| field.column == Some(it.column))
                    || reading.column.iter().any(|(_, header)| header == it.header)
                    || self.needs.requires(it.header)
                    || it.any(|value| value.len() == 1)
            }
            _ => true,
        };
        let mut doubts: Vec<(&str, Doubt, Content)> = Vec::new();
        // The origin says most of the airports' columns.
        let mut unread: Vec<_> = fields
            .profiles()
            .iter()
            .filter(|it| {
                !is_read(it)
                    && !self.rows.start.rivals.iter().any(|&rival| rival == it.column && self.rows.start.falls_back)
            })
            .collect();
        unread.sort_by_key(|it| {
            it.content == Some(Content::Times) || (it.content == Some(Content::Airports) && it.side().is_none())
        });
        for profile in unread {
            let Some(content) = profile.content.filter(|&content| !is_settled(profile, content)) else { continue };
            let Some(doubt) = (content.meaning().doubt)(profile, &circumstances) else { continue };
            let is_of_days = |doubt: &Doubt| doubt.cause.ends_with("on one day");
            if !doubts.iter().any(|(_, earlier, own)| {
                if is_of_days(&doubt) { is_of_days(earlier) } else { *own == content && content != Content::Times }
            }) {
                doubts.push((profile.header, doubt, content));
            }
        }
        doubts.into_iter().map(|(header, doubt, _)| (header, doubt)).collect()
    }
}
