//! Words by which headers and cells show what they hold, in several languages. All are as `text::says` takes them.

pub const ORIGIN: &str = "adep origin* orig origen origem ori org from dep depart* src source abflug* von herkunft procedencia \
    provenance salida partida partenza vertrek 出发 起飞 出発 출발";
pub const DESTINATION: &str =
    "ades dest destin* dst to arr arriv* ziel* nach ankunft* llegada chegada bestemming 目的 到达 到着 도착";
pub const AIRPORT: &str = "airport* aerodrome aeropuerto aeroporto* aéroport aeroport flughafen luchthaven apt ap station \
    机场 空港 공항";
/// What else the header of an origin or a destination may say.
pub const OF_A_PLACE: &str = "city name code iata icao id est of the flight plan";
pub const NO_AIRPORT: &str = "airline* carrier* operator compan* compañ* altn altern* div* currency status type sid star fix \
    route exit gate stand term* country zone region*";

pub const RUNWAY: &str = "runway* rwy pista piste bahn startbahn baan 跑道 滑走路 활주로";
pub const STAND: &str = "stand gate parking apron puerta porte portão flugsteig 登机口 机位";
pub const ROUTE: &str = "sid route* ruta rota proc*";
pub const TIME: &str = "time* hora* heure* zeit* tijd orario std sta etd eta atd ata sched* dep arr 时间 時刻";
pub const DATE: &str = "date* datum fecha data dof day dia día jour tag 日期 日付";
/// Headers of small numbers that tell days apart.
pub const DAY_NUMBER: &str =
    "day dayofmonth dayofweek dayofyear dow weekday month year dia día mes mês año ano jour mois tag monat giorno mese";
pub const SLOT: &str = "slot* ctot ctd edct calculated controlled regul* créneau";
/// Headers of times that only some flights have, and that are no slots.
pub const NO_SLOT: &str = "act* est* exp* etd atd eta ata atot aobt tobt tsat ttot eobt new revis* delay* arr* land* real* updat* status \
    remark* wheels* dep depart* off* board* clos* div* target last";

pub const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday daily lunes martes miércoles miercoles jueves \
    viernes sábado sabado domingo lundi mardi mercredi jeudi vendredi samedi dimanche montag dienstag mittwoch donnerstag freitag \
    samstag sonntag lunedì martedì mercoledì giovedì venerdì sabato domenica segunda terça quarta quinta sexta feira";

pub const DEPARTURES: &str = "d dep dept deps depart* départ* takeoff* take out outbound outgoing salida* despegue abflug abflüge start \
    partida* decolagem partenz* vertrek avgang* avgång* afgang* odlot* odlet* lähtevä gidiş kalkış вылет* 离港 出港 出发 出発 출발";
pub const ARRIVALS: &str = "a arr arrs arriv* landing* ldg in inbound incoming llegada* aterrizaje ankunft ankünfte landung chegada* \
    pouso aankomst ankomst* przylot* přílet* saapuva geliş varış прилет* прилёт* 到港 进港 到达 到着 도착";
/// Pairs of single letters, the departure's first.
pub const MOVEMENT_LETTERS: [[&str; 2]; 6] = [["D", "A"], ["S", "L"], ["O", "I"], ["T", "L"], ["D", "P"], ["P", "A"]];

pub const ARRIVED: &str = "landed arrived gelandet aterriz* atterri* geland landet baggage";
pub const NOT_FLOWN: &str = "c cx cnl cnx cxl can canx canc deleted suspended noop";
pub const STATUSES: &str = "scheduled departed delayed boarding landed arrived active estimated expected airborne diverted ontime \
    closed unknown gestartet gelandet planmäßig despegado programado retrasado";

/// Busy airports, by which a column of three letters shows that it holds no airlines or fixes.
pub const BUSY_AIRPORTS: &str = "ATL LAX ORD DFW DEN JFK SFO SEA LAS MCO EWR CLT PHX IAH MIA BOS MSP FLL DTW PHL LGA BWI SLC SAN IAD DCA \
    MDW TPA PDX HNL BNA AUS STL SJC OAK MSY RDU MCI SMF CLE PIT IND CMH ANC YYZ YVR YUL YYC YEG YOW YWG YHZ MEX CUN GDL MTY PTY BOG \
    MDE LIM SCL EZE AEP GRU CGH GIG SDU BSB CNF SSA REC POA UIO LHR LGW STN LTN MAN EDI BHX GLA BRS DUB CDG ORY NCE LYS MRS TLS AMS \
    BRU FRA MUC BER DUS HAM STR CGN ZRH GVA VIE MAD BCN PMI AGP ALC LPA VLC LIS OPO FCO MXP LIN VCE NAP CPH OSL BGO TRD SVG ARN GOT \
    HEL KEF WAW KRK PRG BUD OTP SOF BEG ZAG RIX TLL VNO ATH IST SAW AYT ESB SVO DME LED KBP TLV CAI CMN ALG TUN ADD NBO LOS JNB CPT \
    DXB AUH DOH RUH JED KWI BAH MCT DEL BOM BLR MAA HYD CCU KHI LHE DAC CMB KTM BKK DMK HKT SIN KUL CGK DPS SUB MNL CEB SGN HAN HKG \
    TPE PEK PKX PVG SHA CAN SZX CTU CKG KMG XIY HGH ICN GMP CJU PUS HND NRT KIX ITM FUK CTS OKA SYD MEL BNE PER ADL AKL WLG CHC";
