//! The reader shows its guesses, doubts them, and drops nothing in silence.

use rust_xlsxwriter::{Format, Formula, Workbook};

use crate::sandbox::{Ran, Sandbox};

fn read(content: impl AsRef<[u8]>, flags: &str) -> Ran {
    Sandbox::new().write("list", content).run(&format!("read list {flags}"))
}

/// One column of what `read` printed.
#[track_caller]
fn column(ran: &Ran, name: &str) -> String {
    assert_eq!(ran.code, 0, "{}", ran.err);
    let mut reader = csv::Reader::from_reader(ran.out.as_bytes());
    let Some(at) = reader.headers().unwrap().iter().position(|header| header == name) else { return "none".into() };
    reader.records().map(|row| row.unwrap()[at].to_owned()).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn readies(list: &str, flags: &str) -> String {
    column(&read(list.replace('|', "\n"), flags), "ready")
}

#[test]
fn a_clean_list_is_silent_and_a_guess_is_shown() {
    for clean in ["id,ready,wake,sid\nA,615,M,1\nB,655,H,2\n", "ID,Ready,Wake,SID,note\nA,06:15,M,1,x\n"] {
        assert_eq!(Sandbox::new().write("f", clean).run("solve f").exits(0).err, "");
    }
    let ran = read(
        "Monday\nCallsign,STD,Aircraft,Rwy\nA,615,B738,1\nB,,B738,1\nC,705,A388,1\nD,800,A320,2\n",
        "--where Rwy=1",
    );
    insta::assert_snapshot!(format!("{}\n{}", ran.err, ran.out));
}

#[test]
fn what_read_prints_is_solved_to_the_same_plan() {
    let lists = [
        ("Flight;EOBT;TOBT;Taxi;Type;Route;Slot;ATOT\n=A;2350;2355;10;77W;N;0020;\n007;2351;;9;AT76;N;;0001\n", ""),
        (
            "Date,STD,ATOT,WTC,SID,Slot\n13.02.2024,23:50,23:55,H,N,1\n13.02.2024,23:55,00:03,M,N,2\n",
            "--column ready=ATOT",
        ),
    ];
    for (list, flags) in lists {
        let sandbox = Sandbox::new();
        sandbox.write("f", list).write("again", sandbox.run(&format!("read f {flags}")).exits(0).out);
        sandbox.write(
            "r.toml",
            "separation = [{ type = 'wake', scheme = 'uk' }]\nclosure = [{ from = '00:02', to = '00:30' }]",
        );
        let solve =
            |words: &str| sandbox.run(&format!("solve {words} --rules r.toml --slots soft --format json")).exits(0);
        let again = solve("again");
        assert_eq!((solve(&format!("f {flags}")).times(), again.err.as_str()), (again.times(), ""));
    }
}

#[test]
fn what_aviation_and_timetables_write() {
    for list in [
        "STD|202403212350|202403220015",
        "ready|20240321235000Z|20240322001500Z",
        "STD|2403212350|2403220015",
        "STD|20240321T2350|20240322T0015",
        "ETD|212350Z|220015Z",
        "ETD|312350Z|010015Z",
        "ETD|21/2350|22/0015",
        "ETD|31DEC 2350|01JAN 0015",
        "ETD|21MAR24 2350|22MAR24 0015",
        "ETD|21MAR2024:23:50:00|22MAR2024:00:15:00",
        "STD|23:50|00:15+1",
        "STD|2350|0015 (+1)",
        "STD|23.50|0.15",
        "STD|21.03.2024 23.50|22.03.2024 00.15",
        "STD|45372.993055556|45373.010416667",
        "STD|0.993055556|0.010416667",
        "Date,STD|45372,23:50|45373,00:15",
        "Date,STD|240321,2350|240322,0015",
        "Date,STD|210324,2350|220324,0015",
        "DOF,ETD|240331,2350|240401,0015",
        "Other,ETD|PBN/B1 DOF/240321 REG/X,2350|DOF/240322,0015",
        "Scheduled Date,STD|2024-03-21,23:50|2024-03-22,00:15",
        "Date,STD,Actual departure time|2024-03-21,23:50,23:50|2024-03-21,23:55,00:15",
    ] {
        let flags = if list.contains("Actual") { "--column ready=actualdeparturetime" } else { "" };
        assert_eq!(readies(list, flags), "85800 87300", "{list}");
    }
    assert_eq!(readies("STD|06:00|23:50|00:15+1", ""), "21600 85800 87300");
    assert_eq!(readies("STD|06:00+01|06:00Z", ""), "21600 25200");
    assert_eq!(
        readies("Date,STD,ATD|2024-03-21,00:05,23:58|2024-03-21,00:10,00:12", "--column ready=ATD"),
        "86280 87120"
    );
    assert_eq!(readies("Date,STD|2024-03-21,01:00|,02:00|2024-03-22,01:00", ""), "3600 7200 90000");
    assert_eq!(readies("EOBT,TOBT,EXOT|1800,1805,10|1801,,10", ""), "65700 65460");
}

#[test]
fn no_part_of_a_pattern_is_lost() {
    assert_eq!(readies("ready|1709283600", "--time-format %s"), "1709283600");
    assert_eq!(readies("ready|21-06h15|22-06h15", "--time-format %d-%Hh%M"), "22500 108900");
    assert_eq!(readies("ready|081_0615|082_0615", "--time-format %j_%H%M"), "22500 108900");
    assert_eq!(readies("date,ready|2024x03x21,06:15|2024x03x22,06:15", "--time-format %Yx%mx%d"), "22500 108900");
    read("ready\n31/02/2024_06:15\n", "--time-format %d/%m/%Y_%H:%M").exits(2).says("not a date that exists");
    read("ready\n2024-03-21\n", "--time-format %F").exits(2).says("without an hour");
    read("ready\nMon_06:15\nTue_06:15\n", "--time-format %a_%H:%M").says("no day of the month");
    read("ready\n06:15\n", "--time-format %H.%M").says("no cell is written as");
    read("ready\n6.15\n", "--time-format excel").exits(2).says("%H.%M");
}

#[test]
fn where_compares_values() {
    let list = "id,ready,n,rwy\nA,3/1/2024 9:50,9,9L\nB,3/1/2024 10:00,10.0,09L\nC,3/13/2024 9:00,,27\n";
    for (condition, kept) in [
        ("ready>=10:00", "B"),
        ("ready<0955", "A C"),
        ("ready=2024-03-01", "A B"),
        ("ready>2024-03-01T09:55", "B C"),
        ("n>9", "B"),
        ("n<=9", "A"),
        ("n!=10", "A C"),
        ("n=", "C"),
        ("rwy=09l", "A B"),
        ("ready>=09:00 --where ready<09:55 --where id=a --where id=b", "A"),
    ] {
        assert_eq!(column(&read(list, &format!("--where {condition}")), "id"), kept, "{condition}");
    }
    assert_eq!(readies("STD|950|1000", "--where ready>=10:00"), "36000");
    read("ready\n950\n1000\n", "--where ready>=10:00").exits(2).says("counts from zero");
    read("ready\n1/2/2024 9:00\n2/1/2024 9:00\n", "--where ready=2024-01-02").exits(2).says("--time-format dmy");
}

#[test]
fn each_doubt_names_a_flag_that_settles_it() {
    for (list, flag) in [
        ("STD,ATOT|08:00,08:01", "--ignore \"ATOT\""),
        ("STD,Slot|08:00,1|08:05,2", "--ignore \"Slot\""),
        ("STD,Slot|08:00,15:00", "--ignore \"Slot\""),
        ("STD,Op|08:00,2024-03-21|08:00,2024-03-22", "--column \"date=Op\""),
        ("STD,WTC,Type|08:00,M,B77W", "--ignore \"WTC\""),
        ("STD,Type|08:00,D", "--column \"wake=Type\""),
        ("STD,Status|08:00,Cancelled|08:00,", "--drop cancelled"),
        ("STD,Reg|08:00,X-A|08:00,X-A", "--drop code-shares"),
        ("STD,sid|08:00,north|08:00,NORTH", "--map \"sid:NORTH=north\""),
        ("STD,ctot|08:00,#N/A", "--map \"ctot:#N/A=\""),
        ("STD,Dep Route,Route|08:00,N,S", "--column \"sid=Route\""),
        ("ETD|210615Z", "--time-format hhmmss"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("f", list.replace('|', "\n")).run("read f").says("warning").says(&format!("`{flag}`"));
        let settled = sandbox.shell(&format!("holdshort read f {flag}")).exits(0);
        assert!(!settled.err.contains("warning"), "{list}: {}", settled.err);
    }
    read("", "").says("no flights");
    read("STD\n2024-03-21 00:00\n2024-03-22 00:00\n", "").says("only dates");
    read("STD,sid\n08:00,#REF!\n", "").exits(2).says("a spreadsheet's error");
}

#[test]
fn columns_are_chosen_by_their_content_too() {
    assert_eq!(column(&read("ready,Type,Aircraft\n0,D,B77W\n", "--rules recat-eu"), "wake"), "B");
    assert_eq!(column(&read("ready,Route\n0,N0450F350 NORTH2 ALPHA L1\n", ""), "sid"), "NORTH2");
    assert_eq!(column(&read("ready,Weight\n0,Heavy\n", "--column wake=Weight"), "wake"), "H");
    assert_eq!(column(&read("X,B763\nY,32N\n", "--no-header --default ready=0 --column type=2"), "wake"), "H M");
    let types = "ready,type\n0,B77W (X-AAA)\n0,B738/M-SDFG/S\n0,A380\n0,E545/L\n0,Boeing 787-9\n";
    assert_eq!(column(&read(types, "--rules icao"), "wake"), "H M J M H");
    assert_eq!(column(&read("ready,wake\n0,UM\n0,LM\n", ""), "wake"), "U M");
    read("ready,type\n0,737\n", "--rules recat-eu").exits(2).says("a family without one category");
}

#[test]
fn what_a_workbook_shows_is_what_is_read() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["date", "ready", "ctot"]).unwrap();
    sheet.merge_range(1, 0, 2, 0, "2024-03-21", &Format::new()).unwrap().write(3, 0, "2024-03-22").unwrap();
    for (row, time) in [(1, 1015), (2, 1055), (3, 1105)] {
        sheet.write_with_format(row, 1, time, &Format::new().set_num_format("0000")).unwrap();
    }
    sheet.set_row_hidden(2).unwrap();
    let bytes = workbook.save_to_buffer().unwrap();
    assert_eq!(column(&read(&bytes, "").says("1 hidden row: row 3"), "ready"), "36900 39300 126300");
    assert_eq!(column(&read(&bytes, "--drop hidden"), "ready"), "36900 126300");

    workbook.worksheet_from_index(0).unwrap().write(1, 2, Formula::new("B2+20")).unwrap();
    read(workbook.save_to_buffer().unwrap(), "").exits(2).says("a formula without a value");
    workbook.worksheet_from_index(0).unwrap().write(1, 2, Formula::new("B2+20").set_result("1035")).unwrap();
    assert_eq!(column(&read(workbook.save_to_buffer().unwrap(), ""), "ctot"), "38100  ");
}

#[test]
fn a_key_may_first_occur_in_the_last_line() {
    let lines = format!("{}{{\"ready\": 7, \"rwy\": \"24L\"}}\n", "{\"ready\": 1}\n".repeat(2000));
    assert_eq!(column(&read(&lines, "--where rwy=24L"), "ready"), "7");
    read(format!("{lines}{{\"ready\"\n"), "").exits(2).says("list:2002");
}

#[test]
fn too_many_flights_are_refused_before_the_rest_is_read() {
    read(format!("ready\n{}\"never closed", "0\n".repeat(100_001)), "").exits(2).says("more than 100000 flights");
}

#[test]
fn experiments_have_the_same_keys() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "A,09:50,x\nB,10:00,Cancelled\nC,10:10,y\n").write(
        "e.toml",
        "[traffic.t]\ntype = 'files'\npath = 'f.csv'\nno_header = true\ncolumn = { id = 1, ready = 2 }\nignore = ['3']
        default = { wake = 'M', sid = 'n' }\nwhere = { '2>=' = '10:00', '1!' = 'C' }\ndrop = ['cancelled']",
    );
    assert!(sandbox.run("generate e.toml").exits(0).out.ends_with("\nB,36000,n,B,10:00,M\n"));
}

#[test]
fn a_mark_for_the_next_day_counts_in_every_column() {
    assert_eq!(column(&read("ready,latest\n10:00,09:00+1\n", ""), "latest"), "118800");
    assert_eq!(
        column(&read("date,ready,latest\n2024-03-01,10:00,\n2024-03-02,10:00,11:00+1\n", ""), "latest"),
        " 212400"
    );
    // After a date and a time it is an offset from UTC.
    assert_eq!(readies("ready|2024-03-01 10:00+1|2024-03-01 10:00+0", ""), "36000 39600");
}

#[test]
fn a_stated_order_holds_for_dates_with_dots() {
    let list = "ready|03.01.2024 10:00|03.02.2024 10:00";
    assert_eq!([readies(list, "--time-format mdy"), readies(list, "")], ["36000 122400", "36000 2714400"]);
}

#[test]
fn times_that_may_be_hours_or_days_off_are_doubted() {
    for (list, flags, doubt) in [
        ("ready,latest|01:10,23:00", "", "day before or after"),
        ("ready|11:50|12:30|1:05", "", "follow noon"),
        ("date,ready|2024-03-01,23:50|2024-03-02,00:10+1", "", "remove the `+1`"),
        ("date,time (min)|2024-03-01,600|2024-03-02,300", "", "several days"),
        ("ready|365 23:50|001 00:10", "--time-format %j_%H:%M", "over its turn"),
        ("ready|2024-03-31T00:30+01:00|2024-03-31T03:30+02:00", "", "offsets differ"),
        ("ready|9.15|9.3|10", "--time-format %H.%M", "2 cells: a time that may have lost zeros"),
        ("time|23:40|23:55|00:15", "--where time>=23:50", "left out `00:15`"),
        ("time|210940Z|211040Z", "--where time>=10:00", "six digits"),
        ("ready,rwy|0,1|5,#REF!", "--where rwy=1", "took `#REF!`"),
        ("id,ready|A,10:00|B,Cancelled", "", "--drop cancelled"),
    ] {
        let list = if flags.contains('_') { list.replace(' ', "_") } else { list.to_owned() };
        read(list.replace('|', "\n"), flags).says(doubt);
    }
}

#[test]
fn remarks_and_placeholders_drop_no_flight() {
    let list = "ready,reg,remark|0,TBA,CTOT cancelled|0,TBA,|60,X,Operated by Y|90,Z,|90,W,Codeshare with V";
    assert_eq!(readies(list, "--drop cancelled,code-shares"), "0 0 60 90");
    assert_eq!(readies("ready,stand|0,20|5,2E1", "--where stand!=20"), "5");
}
