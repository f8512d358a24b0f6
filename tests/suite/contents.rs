//! A list is read by what its columns hold, and the day is held against common sense.

use std::io::Write;

use crate::sandbox::{Ran, Sandbox};

fn read(list: &str, flags: &str) -> Ran {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", list).shell(&format!("holdshort read f.csv {flags}"))
}

/// The cells of one column of what `read` prints.
fn column(ran: &Ran, name: &str) -> String {
    let mut reader = csv::Reader::from_reader(ran.out.as_bytes());
    let at = reader
        .headers()
        .unwrap()
        .iter()
        .position(|header| header == name)
        .unwrap_or_else(|| panic!("{}{}", ran.out, ran.err));
    reader.records().map(|row| row.unwrap()[at].to_owned()).collect::<Vec<_>>().join(" ")
}

/// Four flights, with one more column.
fn with_column(header: &str, cells: [&str; 4]) -> String {
    let rows = cells.iter().zip(0..).map(|(cell, row)| format!("XY{row}0{row},10:0{row},M,north,{cell}\n"));
    format!("flight,time,wake,sid,{header}\n{}", rows.collect::<String>())
}

#[test]
fn an_unread_column_raises_its_doubt_and_the_first_flag_settles_it() {
    for (header, cells, doubt) in [
        ("x", ["2024-05-13", "2024-05-13", "2024-05-14", "2024-05-14"], "several days"),
        ("x", ["13.05.2024 12:00", "13.05.2024 12:10", "14.05.2024 12:00", "14.05.2024 12:10"], "several days"),
        ("Tag", ["1", "1", "2", "2"], "several days"),
        ("x", ["Mon", "Mon/Tue", "Tue", "Daily"], "days of the week"),
        ("x", ["1234567", "1.3.5..", ".2.4...", "......7"], "days of the week"),
        ("Aeroporto Origem", ["SBGR", "SBGR", "SBSP", "SBGL"], "several airports"),
        ("origin", ["Paris", "Paris", "Oslo", "Rome"], "several airports"),
        ("de_ap", ["49", "49", "18", "52"], "several airports"),
        ("x", ["LHR", "LHR", "CDG", "AMS"], "several airports"),
        ("x", ["24L", "24L", "06R", "24L"], "several runways"),
        ("x", ["Salida", "Llegada", "Salida", "Salida"], "arrivals"),
        ("x", ["S", "L", "S", "S"], "arrivals"),
        ("isArrival", ["false", "true", "false", "false"], "arrivals"),
        ("Estado", ["Programado", "Cancelado", "Programado", "Programado"], "cancelled"),
        ("status", ["E", "C", "D", "E"], "cancelled"),
        ("Créneau", ["10:20", "10:30", "10:40", ""], "slots"),
        ("x", ["", "10:30", "", ""], "slots"),
    ] {
        let list = with_column(header, cells);
        let ran = read(&list, "").exits(0).says(doubt);
        assert_eq!(ran.err.matches("warning").count(), 1, "{}", ran.err);
        let flag = ran.err.split('`').find(|part| part.starts_with("--")).unwrap();
        let settled = read(&list, flag).exits(0);
        assert!(!settled.err.contains("warning"), "{flag}: {}", settled.err);
    }
}

#[test]
fn a_harmless_column_raises_none() {
    for (header, cells) in [
        ("destination", ["LHR", "CDG", "AMS", "OSL"]),
        ("origin", ["MAN"; 4]),
        ("airline", ["BAW", "SAS", "KLM", "DLH"]),
        ("Gate", ["24L", "A1", "B12", "7"]),
        ("terminal", ["A", "D", "A", "D"]),
        ("pax", ["123", "145", "167", "88"]),
        ("actual", ["", "10:30", "", ""]),
        ("remarks", ["Sunny", "Marginal", "Monitor", ""]),
    ] {
        let ran = read(&with_column(header, cells), "").exits(0);
        assert!(!ran.err.contains("warning"), "{}", ran.err);
    }
}

#[test]
fn all_missing_fields_are_asked_for_at_once_by_what_the_columns_hold() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "Vol,Heure,Porte,Cat,Destination\nAF1,10:00,A1,M,LHR\nAF2,10:05,B2,H,JFK\n");
    let ran = sandbox.run("solve f.csv").exits(2).says("ready=Heure").says("wake=Cat").says("sid=Destination");
    assert!(!ran.err.contains("=Porte"));
    let guessed = read("id,ready,Matériel,SID Name,Gate Name\nA,0,B77W,DET2F,A1\nB,9,A320,BPK7G,B2\n", "").exits(0);
    assert_eq!(["wake", "sid", "stand"].map(|name| column(&guessed, name)), ["H M", "DET2F BPK7G", "A1 B2"]);
}

#[test]
fn the_day_is_held_against_common_sense() {
    let busy = |time: &dyn Fn(usize) -> String| {
        (0..90).map(|row| format!("F{row},{},{}\n", time(row), row % 2)).collect::<String>()
    };
    read(&format!("id,time,k\n{}", busy(&|row| format!("10:{:02}", row / 2))), "")
        .says("90 flights are ready in the hour from 10:00")
        .says("--where \"k=0\"");
    assert_eq!(read(&format!("id,ready,k\n{}", busy(&|row| row.to_string())), "").err, "");
    let twice = "id,time\nA,10:00\nB,10:00\nA,10:00\n";
    read(twice, "").says("1 duplicate flight: A (row 4)");
    assert_eq!(column(&read(twice, "--drop duplicates"), "id"), "A B");
    let night = "id,time\nA,15:00\nB,18:00\nC,21:00\nD,05:00\nE,08:00\nF,11:00\n";
    read(night, "").says("`--in-order`");
    assert_eq!(column(&read(night, "--in-order"), "ready"), "54000 64800 75600 104400 115200 126000");
    read("id,ready,ctot\nA,10:00,10:10\nB,10:01,10:20\nC,10:02,15:30\n", "")
        .says("hours or more away from its flight for C");
}

#[test]
fn times_mean_what_the_trade_means() {
    let timetable =
        read("flight,STD,taxi_out\nA,10:00,0 days 00:20:00\nB,10:05,PT5M\nC,10:10,\n", "").says("median of 1200 s: C");
    assert_eq!(column(&timetable, "ready"), "37200 36600 37800");
    let american = read("ACID,ETD,EDCT\nA,1400,1445\nB,1401,\n", "");
    assert_eq!(["earliest", "latest"].map(|name| column(&american, name)), ["52800 ", "53400 "]);
    let epoch = "id,ready,ctot\nA,2024-05-13 10:00,1970-01-01 00:00\nB,2024-05-13 10:01,2024-05-13 10:30\nC,1970-01-01 01:00,\n";
    assert_eq!(column(&read(epoch, "").says("stands for no time").says("1 row without a time"), "ctot"), " 37800");
    let zones = "id,ready,ctot\nA,2024-07-01 10:00,2024-07-01T08:20Z\n";
    read(zones, "").says("`--zone +02:00`");
    assert_eq!(column(&read(zones, "--zone +02:00"), "ctot"), "37200");
    let stamped = "id,date,ready\nA,2023-01-05,2025-02-20 06:00\nB,2023-01-06,2025-02-20 06:00\n";
    assert_eq!(column(&read(stamped, "").says("`date` has other days"), "ready"), "21600 108000");
    assert_eq!(column(&read("id,ready\nA,0 days 00:09:33\nB,2 days 00:00:00\n", ""), "ready"), "573 172800");
}

#[test]
fn code_shares_show_by_a_second_number_or_a_shared_destination() {
    let numbers = "flight,x,time\nCD71,AB101,06:45\nAB101,AB101,06:45\nAB303,,06:45\n";
    assert_eq!(column(&read(numbers, "--drop code-shares"), "id"), "AB101 AB303");
    let board = "flight,time,Ziel\nAB1,06:45,Oslo\nCD71,06:45,Oslo\nEF91,06:45,Oslo\nAB3,06:45,Prag\n";
    assert_eq!(column(&read(board, "--drop code-shares"), "id"), "AB1 AB3");
}

#[test]
fn an_airport_keeps_its_flights_and_origin_and_destination_decide_the_movement() {
    let list = "id,ADEP,ADES,ETD,ETA,wake,sid\nOUT,EGCC,LFPG,10:00,11:10,M,s\nIN,EIDW,EGCC,09:10,10:02,M,\nFAR,EIDW,LFPG,10:00,11:30,M,s\n";
    let ran = read(list, "--airport egcc").exits(0);
    assert_eq!(
        ["id", "movement", "ready"].map(|name| column(&ran, name)),
        ["OUT IN", "departure arrival", "36000 36120"]
    );
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.write("f.csv", list).run("solve f.csv --airport EGCC --format json").says("1 arrival").times(),
        "OUT@36000"
    );
    sandbox.run("solve f.csv --airport MAN").exits(2).says("no row names the airport");
}

#[test]
fn a_rule_for_departures_that_names_only_arrivals_gets_a_warning() {
    let sandbox = Sandbox::new();
    let everyone = "{ type = 'minimum', seconds = 60, between = { leader = 'any', follower = 'any' } }";
    sandbox.write(
        "r.toml",
        format!("separation = [{everyone}, {{ type = 'interval', by = 'fix', values = ['N'], seconds = 240 }}]"),
    );
    sandbox.write("f.csv", "ready,movement,fix\n0,arrival,N\n0,arrival,N\n0,departure,S\n");
    sandbox.run("solve f.csv --layout mixed-mode --rules r.toml").exits(0).says("only arrivals have its values");
}

#[test]
fn gzip_parquet_and_feeds_are_read_and_other_formats_are_named() {
    let sandbox = Sandbox::new();
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(b"id,ready\nA,5\n").unwrap();
    let packed = packed.finish().unwrap();
    assert_eq!(column(&sandbox.write("f", &packed).run("read f"), "ready"), "5");
    sandbox.write("f", &packed[..packed.len() - 6]).run("read f").exits(2).says("cannot unpack");
    let parquet = parquet_of_two_flights();
    let ran = sandbox.write("f", &parquet).run("read f").exits(0);
    assert_eq!(["id", "clock"].map(|name| column(&ran, name)), ["A B", "2024-05-13 10:00:00Z 2024-05-13 10:01:00Z"]);
    sandbox.write("f", &parquet[..parquet.len() - 9]).run("read f").exits(2).says("Parquet");
    sandbox.write("f", r#"{"servers": [{"name": "S"}], "live": {"pilots": [{"callsign": "A", "time": "10:00"}], "old": [{"id": "B", "ready": 5}]}}"#);
    sandbox.run("read f").exits(2).says("--sheet \"live.pilots\"");
    assert_eq!(column(&sandbox.run("read f --sheet live.old"), "id"), "B");
    sandbox.write("f", "1AIRLINE STANDARD SCHEDULE DATA SET\n").run("read f").exits(2).says("SSIM");
}

fn parquet_of_two_flights() -> Vec<u8> {
    use parquet::data_type::{ByteArrayType, Int64Type};
    let schema = "message m { required binary id (STRING); required int64 ready (TIMESTAMP(NANOS, true)); }";
    let schema = parquet::schema::parser::parse_message_type(schema).unwrap().into();
    let mut file = parquet::file::writer::SerializedFileWriter::new(Vec::new(), schema, Default::default()).unwrap();
    let mut group = file.next_row_group().unwrap();
    let mut ids = group.next_column().unwrap().unwrap();
    ids.typed::<ByteArrayType>().write_batch(&["A".into(), "B".into()], None, None).unwrap();
    ids.close().unwrap();
    let mut times = group.next_column().unwrap().unwrap();
    times
        .typed::<Int64Type>()
        .write_batch(&[1_715_594_400, 1_715_594_460].map(|it: i64| it * 1_000_000_000), None, None)
        .unwrap();
    times.close().unwrap();
    group.close().unwrap();
    file.into_inner().unwrap()
}

#[test]
fn a_saved_reading_spares_the_flags_tomorrow() {
    let sandbox = Sandbox::new();
    let list = |day: u8| {
        format!(
            "Callsign,Fecha,Hora,Estela,Pista\nA,{day}/01/2024,0933,Pesada,24L\nB,{}/01/2024,0935,Media,24L\nC,{day}/01/2024,0936,Media,06R\n",
            day + 1
        )
    };
    sandbox.write("today.csv", list(13)).write("tomorrow.csv", list(2));
    let flags = "--column ready=Hora --column wake=Estela --map wake:Pesada=H --map wake:Media=M --default sid=n --where Pista!=06R";
    let today = sandbox.run(&format!("read today.csv {flags} --save-reading r.toml")).exits(0);
    assert!(
        sandbox.read("r.toml").contains("id = \"Callsign\"")
            && sandbox.read("r.toml").contains("time_format = \"dmy\"")
    );
    assert_eq!(sandbox.run("read today.csv --reading r.toml").out, today.out);
    sandbox.run(&format!("read tomorrow.csv {flags}")).exits(2).says("either the day or the month");
    assert_eq!(sandbox.run("solve tomorrow.csv --reading r.toml --format json").times(), "A@34380 B@120900");
    assert_eq!(column(&sandbox.run("read today.csv --reading r.toml --where Pista=06R"), "id"), "C");
    sandbox
        .write("e.toml", "traffic.t = { type = 'files', path = 'tomorrow.csv', reading = 'r.toml' }")
        .run("run e.toml")
        .exits(0);
    sandbox.run("solve today.csv --reading r.toml --output r.toml").exits(2).says("would be lost");
}

#[test]
fn a_cancellation_or_an_arrival_shows_under_any_header() {
    for (header, cells, doubt) in [
        ("states", [r#""[""CNX""]""#, "[]", "[]", "[]"], "1 cancelled flight"),
        ("rwy", ["24L", "24L", "24L", "CANCELLED"], "1 cancelled flight"),
        ("type", ["arrival", "departure", "departure", "arrival"], "seems to mark arrivals"),
    ] {
        read(&with_column(header, cells), "").says(doubt);
    }
    read(r#"{"arrivals": [{"flight": "XY1", "time": "10:00"}]}"#, "").says("speaks of arrivals");
}

#[test]
fn an_arrival_takes_nothing_from_its_take_off_elsewhere() {
    let list = "date,flight,x,dest,dep_time,arr_time,ctot\n2024-05-13,XY1,MAN,OSL,2200,2350,2210\n2024-05-13,XY2,OSL,MAN,2300,100,2310\n";
    let ran = read(list, "--airport MAN").exits(0).says("`x` was taken as the origin");
    assert_eq!(
        [column(&ran, "ready"), column(&ran, "ctot"), column(&ran, "movement")],
        ["79200 90000", "79800 ", "departure arrival"]
    );
    assert_eq!(
        column(&read(list, "--airport MAN --column origin=dest --column destination=x"), "movement"),
        "arrival departure"
    );
}

#[test]
fn the_order_of_rows_never_overrules_a_date() {
    let list = "date,flight,time\n2024-05-14,XY1,23:00\n2024-05-14,XY2,00:10\n2024-05-13,XY3,08:00\n";
    assert_eq!(column(&read(list, "--in-order"), "ready"), "169200 173400 28800");
}

#[test]
fn conditions_that_leave_rows_out() {
    let list = with_column("remark", ["cargo only", "", "all cargo", "x"]);
    assert_eq!(column(&read(&list, "--where 'remark!~CARGO'"), "id"), "XY101 XY303");
    read(&list, "--where 'remark=~cargo'").exits(2);
}

#[test]
fn an_hour_among_durations_is_one() {
    assert_eq!(column(&read("id,ready\na,59m\nb,1h\nc,1h 1m\n", ""), "ready"), "3540 3600 3660");
}

#[test]
fn a_code_share_need_not_repeat_the_type() {
    let list = "flight,time,gate,destination,type\nXY1,05:33,B2,PHL,A319\nZZ7,05:33,B2,PHL,\nXY2,05:50,B3,BOS,A320\n";
    assert_eq!(column(&read(list, "--default wake=M --drop code-shares"), "id"), "XY1 XY2");
}

#[test]
fn a_column_that_names_the_boards_airport_is_pointed_out() {
    let list = "flight,time,origin,destination,code\nXY1,16:30,,BCN,KRK\nXY2,16:40,,OSL,KRK\nXY3,18:10,KRK,,SZY\nXY4,18:20,,KRK,SZY\nXY5,18:30,,OSL,KRK\n";
    read(list, "--airport KRK").says("--where \"code=KRK\"");
}

#[test]
fn a_column_called_type_may_hold_the_movement() {
    let list = "flight,time,type\nXY1,16:30,departure\nXY2,18:05,arrival\n";
    assert_eq!(column(&read(list, "--column movement=type --default wake=M"), "movement"), "departure arrival");
}
