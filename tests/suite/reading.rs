//! Flight lists as people have them.

use proptest::prelude::*;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use crate::cases::seeded;
use crate::sandbox::{Ran, Sandbox};

/// Without rules on the open layout, each flight leaves as its window opens: the plan shows what was read.
fn read(content: impl AsRef<[u8]>, flags: &str) -> Ran {
    Sandbox::new()
        .write("list", content)
        .write("none.toml", "")
        .run(&format!("solve list --layout open --rules none.toml --format json {flags}"))
}

fn under(header: &str, cells: &[&str]) -> String {
    format!("id;{header}\n{}", cells.iter().zip('A'..).map(|(cell, id)| format!("{id};{cell}\n")).collect::<String>())
}

#[test]
fn every_ordinary_way_to_save_a_list_reads_alike() {
    let clean = "id,ready\nÄ1,0\nB2,1200\n";
    let utf16: Vec<u8> =
        "\u{feff}id\tready\r\nÄ1\t0\r\nB2\t1200\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        clean,
        "\u{feff}id,ready\r\nÄ1,0\r\nB2,1200",
        "id,ready\rÄ1,0\rB2,1200\r",
        "sep=;\nid;ready\nÄ1;0,0\nB2;1200,0\n",
        "Departures, by date\n\n Call Sign , READY ,,\n Ä1 , 0.0 ,,\n,,,\n \"B2\" , 1200.00,,\n\nSource: tower\n",
        "id,ready,ctot\nÄ1,0,NA\nid,ready,ctot\nB2,\"1,200\",null\nTotal,2,\n",
        "| id | ready |\n|----|-------|\n| Ä1 | 0 |\n| B2 | 1200 |\n",
        "id   ready\nÄ1   0\nB2   1200\n",
        r#"[{"id": "Ä1", "ready": 0}, {"id": "B2", "ready": 1200.0, "ctot": null}]"#,
        "{\"id\": \"Ä1\", \"ready\": 0}\n{\"ready\": \"1200\", \"id\": \"B2\"}\n",
        r#"[{"id": "Ä1", "ready": 0, "note": "a \"NaN\\"}, {"id": "B2", "ready": 1200, "ctot": NaN}]"#,
        r#"{"count": 2, "rows": [{"id": "Ä1", "ready": 0}, {"id": "B2", "ready": 1200}]}"#,
        r#"{"id": {"0": "Ä1", "1": "B2"}, "ready": {"0": 0, "1": 1200}}"#,
    ];
    for content in texts.map(|text| text.as_bytes().to_vec()).into_iter().chain([utf16[2..].to_vec(), utf16]) {
        assert_eq!(read(&content, "").exits(0).times(), "Ä1@0 B2@1200", "{}", String::from_utf8_lossy(&content));
    }
    assert_eq!(read(b"id,ready\nK\xf6ln,0\n", "").says("windows-1252").times(), "Köln@0");
    read(["id,ready\nÄÖÜé,0\nB".as_bytes(), b"\xff,5\n"].concat(), "").exits(2).says("a byte in line 3");
    assert_eq!(
        Sandbox::new().write("f", "ready,wake,sid\n5,M,1").shell("holdshort solve - --format json < f").times(),
        "1@5"
    );
}

#[test]
fn workbooks() {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().set_name("Notes").unwrap().write(0, 0, "Read me").unwrap();
    let sheet = workbook.add_worksheet().set_name("Monday").unwrap();
    sheet
        .write(0, 1, "Departures")
        .unwrap()
        .write_row(2, 1, ["id", "ready", "ctot"])
        .unwrap()
        .write(3, 1, 101.0)
        .unwrap();
    let ready = ExcelDateTime::parse_from_str("2024-03-01 23:50:00").unwrap();
    sheet.write_with_format(3, 2, &ready, &Format::new().set_num_format("dd/mm/yyyy hh:mm")).unwrap();
    sheet.write_with_format(3, 3, 5.0 / 1440.0, &Format::new().set_num_format("hh:mm")).unwrap();
    assert_eq!(read(workbook.save_to_buffer().unwrap(), "").says("`Monday` was read").times(), "101@86400");

    let sheet = workbook.add_worksheet().set_name("Tuesday").unwrap();
    sheet.write_row(0, 0, ["id", "ready", "ctot"]).unwrap().write(1, 0, "X").unwrap().write(1, 1, 7).unwrap();
    let bytes = workbook.save_to_buffer().unwrap();
    read(&bytes, "").exits(2).says("--sheet");
    assert_eq!(read(&bytes, "--sheet tuesday").times(), "X@7");
    read(&bytes[..bytes.len() / 2], "").exits(2).says("cannot read this workbook");

    let mut sprawling = Workbook::new();
    sprawling.add_worksheet().write(0, 0, "ready").unwrap().write(1_000_000, 16_000, 1).unwrap();
    read(sprawling.save_to_buffer().unwrap(), "").exits(2).says("more than 2000 columns");
}

#[test]
fn an_ods_sheet_is_read_unless_its_repeats_explode() {
    let ods = |repeats: u32| {
        let content = format!(
            r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="a"><table:table-row>
            <table:table-cell office:value-type="string"><text:p>ready</text:p></table:table-cell>
            <table:table-cell table:number-columns-repeated="1000"/></table:table-row>
            <table:table-row table:number-rows-repeated="{repeats}"><table:table-cell office:value-type="time"
            office:time-value="PT09H33M00S" table:number-columns-repeated="{repeats}"/></table:table-row>
            <table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>
            </table:table></office:spreadsheet></office:body></office:document-content>"#
        );
        let mimetype = "application/vnd.oasis.opendocument.spreadsheet";
        let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        let content = content.replace(">\n            <", "><");
        for (name, text) in [("mimetype", mimetype), ("META-INF/manifest.xml", "<a/>"), ("content.xml", &content)] {
            archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            std::io::Write::write_all(&mut archive, text.as_bytes()).unwrap();
        }
        archive.finish().unwrap().into_inner()
    };
    assert_eq!(read(ods(1), "").times(), "1@34380");
    read(ods(9000), "").exits(2).says("cells in its ods sheets");
}

#[test]
fn times_in_their_usual_spellings() {
    let rows = [
        ("ready", ["09:25", "9:33:00"], "09:25"),
        ("ready", ["0925", "933"], "0925"),
        ("ready", ["0925Z", "0933Z"], "0925Z"),
        ("dep_time", ["925", "933"], "0925"),
        ("ready", ["9:25 AM", "9:33am"], "9:25 AM"),
        ("ready", ["2024-03-01T09:25:00+02:00", "2024-03-01T07:33:00Z"], "2024-03-01T09:25:00+02:00"),
        ("ready", ["01.03.2024 09:25", "1.3.2024 09:33"], "01.03.2024 09:25"),
        ("ready", ["1 Mar 2024 09:25", "Mar 1, 2024 9:33 AM"], "01 Mar 2024 09:25"),
        ("ready", ["03/01/24 09:25", "03/01/24 09:33"], "03/01/24 09:25"),
        ("date;ready", ["2024-03-01;09:25", "2024-03-01;09:33"], "09:25"),
    ];
    for (header, cells, written) in rows {
        let ran = read(under(header, &cells), "").exits(0);
        assert_eq!(
            (ran.times().as_str(), &ran.json()["departures"][0]["time"]),
            ("A@33900 B@34380", &written.into()),
            "{cells:?}"
        );
    }
    assert_eq!(read(under("ready", &["925", "933"]), "").times(), "A@925 B@933");
    assert_eq!(read(under("ready", &["925", "933"]), "--time-format hhmm").times(), "A@33900 B@34380");
    assert_eq!(read(under("time", &["90", "175"]), "").says("read as seconds").times(), "A@90 B@175");
    assert_eq!(
        read(under("firstSeen", &["1681470496", "1681470365"]), "").says("read as unix").times(),
        "B@1681470365 A@1681470496"
    );
    assert_eq!(read(under("ready", &["09.25"]), "--time-format %H.%M").times(), "A@33900");
    assert_eq!(read(under("ready", &["12:05 AM", "12:05 PM"]), "").times(), "A@300 B@43500");
}

#[test]
fn midnight() {
    assert_eq!(read(under("ready", &["0003", "2355"]), "").times(), "B@86100 A@86580");
    assert_eq!(read(under("ready;ctot", &["2350;0005"]), "").times(), "A@86400");
    assert_eq!(
        read(under("ready", &["23:50", "12:00", "00:15", "06:00", "18:00"]), "").times(),
        "C@900 D@21600 B@43200 E@64800 A@85800"
    );
    read(under("ready;ctot", &["0925;0000"]), "").exits(2).says("`0000` (row 2)").says("--map ctot:0000=");
    assert_eq!(read(under("ready;ctot", &["0925;0000"]), "--map ctot:0000=").times(), "A@33900");
}

#[test]
fn day_and_month_are_never_guessed() {
    let list = under("ready", &["01/02/2024 10:00", "02/02/2024 10:00"]);
    read(&list, "").exits(2).says("--time-format dmy");
    assert_eq!(read(&list, "--time-format dmy").times(), "A@36000 B@122400");
    assert_eq!(
        read(under("Date (MM/DD/YYYY);ready", &["01/02/2024;10:00", "01/03/2024;10:00"]), "").times(),
        "A@36000 B@122400"
    );
    assert_eq!(read(under("ready", &["12/02/2024 10:00", "13/02/2024 10:00"]), "").times(), "A@36000 B@122400");
}

#[test]
fn nothing_is_dropped_or_renamed_in_silence() {
    let ran = read("id,ready\nA,0\nA,5\nB,NA\nA-2,9\n", "").says("B (row 4)").says("got a suffix: A-3");
    assert_eq!(ran.times(), "A@0 A-3@5 A-2@9");
    read("dep_time,sched_dep_time\n933,930\n", "").exits(2).says("several columns could hold `ready`");
    read("id,ready\nA,1,5\n", "").exits(2).says("beyond the header's last column");
    read("id,ready,rwy\nA,0,24L\n", "--where rwy=24R").exits(2).says("`24L`");
    assert_eq!(read("id,ready,rwy\nA,0,7\nB,1,08\nC,2,9\n", "--where rwy=07 --where rwy=8").times(), "A@0 B@1");
    assert_eq!(read("id,ready,rwy\nA,0,7\nB,1,8\n", "--where rwy!=7").times(), "B@1");
}

#[test]
fn ready_from_off_block_and_taxi_time() {
    assert_eq!(
        read("id,TOBT,EXOT\nA,10:00,12\nB,10:00,00:13\n", "").says("read as minutes").times(),
        "A@36720 B@36780"
    );
    assert_eq!(read("id,tobt,exot\nA,100,500\n", "").times(), "A@600");
}

#[test]
fn wake_from_letters_words_and_types() {
    let categories = |list: &str, flags: &str| {
        let table = Sandbox::new()
            .write("f", list)
            .write("r.toml", "separation = [{ type = 'wake', scheme = 'uk' }]\naircraft.ZZ99 = 'S'")
            .run(&format!("solve f --layout single-file --default sid=1 {flags}"));
        table
            .exits(0)
            .out
            .lines()
            .skip(3)
            .take_while(|line| !line.is_empty())
            .map(|line| line.split_whitespace().nth(2).unwrap().to_owned())
            .collect::<String>()
    };
    let list = "ready,WTC\n0,h\n1,Light\n2,H/B744/L\n3,B738/M\n4,B738/L\n5,B752\n";
    assert_eq!(categories(list, "--rules uk"), "HLHMMU");
    assert_eq!(categories("ready,type\n0,A388\n1,H/B744/L\n2,B738/M\n3,AT76\n", "--rules recat-eu"), "ABDE");
    assert_eq!(categories("ready,type\n0,ZZ99\n", "--rules r.toml"), "S");
    Sandbox::new().write("f", "ready,type,sid\n0,ZZ99,1\n").run("solve f").exits(2).says("does not know: `ZZ99`");
}

#[test]
fn a_flight_without_a_route_gets_the_most_cautious_gap() {
    let ran = Sandbox::new().write("f", "id,ready,wake,sid\nA,0,M,1\nB,0,M,\n").run("solve f --format json");
    assert_eq!(ran.says("most cautious gaps: B").times(), "A@0 B@120");
}

#[test]
fn toml_files_as_windows_saves_them() {
    let text = "\u{feff}[[separation]]\r\ntype = 'minimum'\r\nseconds = 77\r\n";
    for bytes in [text.as_bytes().to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        let ran = Sandbox::new()
            .write("f", "ready\n0\n0\n")
            .write("r.toml", bytes)
            .run("solve f --layout open --rules r.toml --format json");
        assert_eq!(ran.times(), "1@0 2@77");
    }
}

const SAMPLES: [&str; 4] = [
    "id,ready,wake,sid,ctot,weight\nA,0,H,1,400,2\nB,1200,B738/M,2,,\n",
    "date;TOBT;EXOT;type;sid;latest;takeoff\n01/02/2024;2350Z;12;A320;x;0030;\n13/02/2024;9:33 PM;00:09;H/B744/L;y;;21:50\n",
    "id,ready,wake,sid,ctot\nA,2024-03-01T09:25:00+02:00,M,1,1 Mar 2024 09:40\n",
    r#"{"flights": [{"id": "A", "time": 1681470496, "wake": "M", "sid": {"a": 1}}]}"#,
];
const SHARDS: [&str; 16] = [
    "",
    "\"",
    ",",
    ";",
    "\n",
    "\0",
    "é",
    "-",
    ":",
    "/",
    " ",
    "T",
    "0",
    ".",
    "99999999999999999",
    "9223372036854775807",
];

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn damaged_input_never_panics(
        sample in prop::sample::select(&SAMPLES[..]),
        damage in prop::collection::vec((any::<prop::sample::Index>(), 0..5usize, prop::sample::select(&SHARDS[..])), 1..4),
    ) {
        let mut bytes = sample.as_bytes().to_vec();
        for (at, length, shard) in damage {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + length), shard.bytes());
        }
        let ran = Sandbox::new().write("f", &bytes).run("solve f");
        prop_assert!(ran.code <= 2 && !ran.err.contains("internal"), "{}", ran.err);
    }
}
