//! Every word that the import knows, and how strongly each says what it says. To teach it a new
//! kind of file, add a word here. Analytes' names are in the engine's catalogue.

use crate::role::{
    ANALYST, BATCH, COLLECTED, COMMENT, DATE, FLOW, ID, INSTRUMENT, LEVEL, LOQ, MDL, POINT,
    PREPARED, RESULT, Role, UNITS,
};
use mdl_engine::study::Column;
use mdl_engine::text::{among, folded};

/// How strongly something speaks for a meaning, from 0 to about 100.
pub(crate) type Strength = i32;

/// The words can hardly mean anything else.
pub(crate) const SURE: Strength = 90;
pub(crate) const LIKELY: Strength = 70;
/// A heading is in no list, but has telling words in it.
pub(crate) const WORDED: Strength = 60;
/// The words as often mean something else, as "Value" and "Test" do.
pub(crate) const VAGUE: Strength = 45;
/// It counts only where there is nothing better.
pub(crate) const WEAK: Strength = 25;

/// Words in lower case, with spaces between. A phrase is written as one word.
#[derive(Clone, Copy)]
pub(crate) struct Words(pub(crate) &'static str);

impl Words {
    pub(crate) fn has(self, word: &str) -> bool {
        among(word, self.0)
    }

    /// Whether the whole text, without its case and punctuation, is in the list.
    pub(crate) fn is(self, text: &str) -> bool {
        self.has(&folded(text))
    }

    pub(crate) fn any(self, words: &[String]) -> bool {
        words.iter().any(|word| self.has(word))
    }

    pub(crate) fn is_in(self, text: &str) -> bool {
        self.any(&words(text))
    }
}

/// Splits a text into lower-case words: `ResultUnit2` gives `result` and `unit`.
pub(crate) fn words(text: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in text.chars().take(200) {
        if c.is_alphabetic() {
            if !last.is_alphabetic() || (last.is_lowercase() && c.is_uppercase()) {
                words.push(String::new());
            }
            if let Some(word) = words.last_mut() {
                word.extend(c.to_lowercase());
            }
        }
        last = c;
    }
    words
}

// Headings

/// These are whole headings, without their units.
#[rustfmt::skip]
pub(crate) const HEADINGS: &[(Role, Strength, Words)] = &[
    (RESULT, SURE + 5, Words("result results finalresult finalconc finalconcentration")),
    (RESULT, SURE, Words("resultvalue resultmeasurevalue measuredresult measuredconc measuredconcentration measured \
        measuredvalue conc concentration calcconc calculatedconc calculatedconcentration reportedresult reportedvalue reportedconc \
        reported numericresult sampleresult finalval parval ergebnis messwert resultat")),
    (RESULT, VAGUE, Words("value found concfound spikeconcfound amountfound reading observed measurement actual amount data avg")),
    (Role::Raw, SURE, Words("rawresult raw rawvalue rawconc rawconcentration rawreading rawdata resultraw uncensored \
        uncensoredresult instrumentresult instrumentreading instresult unroundedresult initialresult calcval")),
    (Role::Replicate, SURE, Words("spikes replicates spikeresult spikeresults mdlspike mdlspikes spikedsampleresult \
        spikedsamples spikedresult")),
    (Role::Blank, SURE, Words("methodblank methodblanks methodblankresult mdlblank mb mbresult lrb lrbresult")),
    (Role::Blank, LIKELY, Words("blank blanks blankresult blankresults blanc blindwert")),
    (Role::Analyte, SURE, Words("analyte analytename analytes compound compoundname parameter parametername parameters \
        param constituent component componentname chemical chemicalname element elem characteristicname substance \
        determinand parlabel chemname originalchemname")),
    (Role::Analyte, VAGUE, Words("test testname analysis meth")),
    (Role::Method, SURE, Words("method methods methodname methodid methodcode analyticalmethod analysismethod testmethod \
        methodnumber methodno methodref")),
    (Role::Type, SURE, Words("type qctype sampletype qcsampletype samptype qccode qctypecode sampletypecode probenart")),
    (Role::Type, LIKELY, Words("qc kind category runtype")),
    (ID, SURE, Words("sampleid labid labsampleid sampid")),
    (ID, LIKELY, Words("samplename samplenumber sampleno sample id replicate rep label fieldid")),
    (UNITS, SURE, Words("units unit resultunits resultunit uom unitofmeasure finalunits reportingunits einheit")),
    (LEVEL, SURE, Words("spike spikeconc spikeconcentration spikelevel spikeamount spikeamt spikevalue spikedvalue spikeadded spiked \
        spikedconc spikinglevel spkconc spkamt spkval truevalue trueconc trueconcentration")),
    (LEVEL, LIKELY, Words("true nominal nominalconc expected expectedvalue expectedconc target fortified fortifiedconc \
        knownconc sollwert level")),
    (DATE, SURE, Words("analysisdate dateanalyzed dateanalysed analyzeddate analyseddate analyzed analysed dateofanalysis \
        analysisdatetime rundate daterun rundatetime analdate anadate testdate acquired acqdate injectiondate analyzedon \
        analysedon")),
    (DATE, LIKELY, Words("date datum datetime spikedate blankdate")),
    (COLLECTED, SURE, Words("sampledate sampledatetime sampdate samplingdate dateofsample datetaken activitystartdate logdate")),
    (PREPARED, SURE, Words("prepared prepdate dateprepared preparationdate prepareddate prepdatetime extractiondate \
        dateextracted extracted extdate digestiondate datedigested")),
    (Role::Ignored, SURE, Words("recdate repdate tvalue tstatistic studentstvalue")),
    (Role::Year, SURE, Words("year yr yyyy")),
    (Role::Month, SURE, Words("month mon mo mm")),
    (Role::Day, SURE, Words("day dd dy")),
    (Role::Qualifier, SURE, Words("qualifier qualifiers qual flag flags labqualifier labqualifiers labflag resultqualifier \
        dataqualifier resultflag q remarkcode prefix operator sign parvq")),
    (BATCH, SURE, Words("batch prepbatch prepbatchid batchid batchno batchnumber batchname spikebatch blankbatch")),
    (BATCH, LIKELY, Words("qcbatch qcbatchid analyticalbatch analysisbatch workgroup runid")),
    (INSTRUMENT, SURE, Words("instrument instrumentid instrumentname inst instid instr meter equipment")),
    (ANALYST, SURE, Words("analyst analystname analystinitials analyzedby")),
    (ANALYST, LIKELY, Words("technician tech chemist initials")),
    (COMMENT, SURE, Words("comment comments remark remarks note notes resultcomment resultcommenttext")),
    (Role::Cell(Column::Round), SURE, Words("round iteration")),
    (Role::Cell(Column::Identified), SURE, Words("identified")),
    (Role::Cell(Column::Dilution), SURE, Words("dilution dilutionfactor df dil dilfactor dilfac")),
    (Role::Cell(Column::Excluded), SURE, Words("excludedbecause exclusionreason reasonforexclusion reasonexcluded excluded \
        exclude rjct reject rejected")),
    (Role::Matrix, SURE, Words("matrix samplematrix")),
    (Role::Fraction, SURE, Words("fraction totalordissolved totalorfiltered resultsamplefraction resultsamplefractiontext")),
    (Role::Detected, SURE, Words("detectflag detected detect")),
    (Role::Included, SURE, Words("include included")),
    (Role::ExistingMdl, SURE, Words("currentmdl existingmdl previousmdl priormdl presentmdl mdlinuse currentlod existinglod \
        previouslod priorlod presentlod lodinuse")),
    (POINT, SURE, Words("samplingpoint samplepoint samplepointid point samplinglocation samplelocation location locationid \
        locationname locationcode monitoringlocation monitoringlocationid monitoringlocationidentifier \
        monitoringlocationname monitoringpoint outfall outfallid outfallno outfallnumber dischargepoint fieldptname \
        syslocode sysloccode locator studyspecificlocationid")),
    (POINT, LIKELY, Words("site siteid sitename samplesite samplingsite station stationid stationname")),
    (POINT, VAGUE, Words("plant plantname facility facilityname wwtf wwtp potw")),
    (MDL, SURE + 5, Words("ownmdl")),
    (MDL, SURE, Words("mdl lod mdllod lodmdl methoddetectionlimit limitofdetection")),
    (MDL, LIKELY, Words("detectionlimit detlimit dl samplemdl adjustedmdl adjmdl mdlvalue labsmdl labmdl labdl resultdetectionlimit")),
    (LOQ, SURE + 5, Words("ownloq")),
    (LOQ, SURE, Words("loq rl loqrl rlloq reportinglimit reportlimit replimit rptlimit limitofquantitation \
        limitofquantification quantitationlimit quantificationlimit")),
    (LOQ, LIKELY, Words("pql mrl rdl ql lor adjustedrl adjrl rlvalue labsrl labrl repdl eql resultreportinglimit")),
];

/// A heading that is in no list fits one of these if it has a word of `one`, and a word of `other`
/// unless that is empty.
pub(crate) struct WordRule {
    pub(crate) role: Role,
    pub(crate) strength: Strength,
    pub(crate) one: Words,
    pub(crate) other: Words,
}

const fn rule(role: Role, strength: Strength, one: Words, other: &'static str) -> WordRule {
    WordRule {
        role,
        strength,
        one,
        other: Words(other),
    }
}

const WHEN: Words = Words("date datetime time timestamp");
const NAMES_ANALYTE: Words = Words("analyte compound parameter param characteristic chem");

/// The first rule that fits decides.
#[rustfmt::skip]
pub(crate) const HEADINGS_BY_WORDS: &[WordRule] = &[
    rule(Role::LimitUnits, WORDED, Words("unit units"), "limit mdl lod dl loq rl pql mrl"),
    rule(UNITS, WORDED, Words("unit units uom"), ""),
    rule(Role::Ignored, WORDED, WHEN, "received rec recv report reported print printed expiry expiration exp reviewed \
        checked approved created entered modified due renewal cal calibration ret retention hold holding"),
    rule(PREPARED, WORDED, WHEN, "prep prepared preparation extraction extracted ext digestion digested"),
    rule(DATE, WEAK, WHEN, "utc gmt"),
    rule(DATE, LIKELY + 10, WHEN, "analysis analyzed analysed analytical anal anl ana test tested ran run acq acquisition \
        acquired injection inject measurement measured"),
    rule(Role::Ignored, WORDED, Words("collected collection sampled"), "by method type"),
    rule(COLLECTED, LIKELY, Words("collected collection collect sampled"), ""),
    rule(DATE, WORDED - 5, WHEN, ""),
    rule(Role::Qualifier, WORDED, Words("qualifier qualifiers qual"), ""),
    rule(Role::Qualifier, WORDED, Words("condition"), "detection"),
    rule(Role::Ignored, WORDED, NAMES_ANALYTE, "cas type class group code id no number"),
    rule(Role::Analyte, WORDED, NAMES_ANALYTE, ""),
    rule(Role::Ignored, WORDED, Words("method"), "prep preparation extraction speciation"),
    rule(Role::Method, WORDED, Words("method"), "analytical analysis test identifier name"),
    rule(Role::Type, WORDED, Words("type"), "qc sample activity"),
    rule(BATCH, WORDED, Words("batch"), ""),
    rule(INSTRUMENT, WORDED, Words("instrument"), "id name no number"),
    rule(ID, WORDED, Words("sample solution lab injection"), "id name label identifier no number code"),
    rule(Role::Ignored, WORDED, Words("flow"), "max maximum min minimum peak design permitted ras was return waste sludge \
        recycle air"),
    rule(FLOW, WORDED, Words("flow mgd"), ""),
    rule(LEVEL, WORDED, Words("true nominal expected theoretical added known target"), ""),
    rule(LEVEL, WORDED, Words("spike spk spiking fortification"), "level amount amt conc concentration"),
    rule(Role::Replicate, WORDED, Words("spike spikes spiked fortified"), ""),
    rule(Role::Replicate, WORDED, Words("mdl lod"), "std standard"),
    rule(Role::Blank, WORDED, Words("blank blanks"), ""),
    rule(RESULT, WORDED, AMOUNT, ""),
];

/// A number after one of these heads a spike, or a blank: `Rep 1`, `MB 2`.
pub(crate) const SPIKE_STEMS: Words = Words(
    "replicate replicates rep r s spike spikes spk mdl mdls result results conc concentration run trial sample aliquot x \
     lfb mdlrep mdlspike mdlspikes spikedsamples spikedblanks",
);
pub(crate) const BLANK_STEMS: Words =
    Words("blank blanks blk b mb lrb mdlb methodblank methodblanks mdlblank");

pub(crate) const AMOUNT: Words = Words(
    "result results conc concn concentration concentrations value amount found measured reading actual",
);
/// These add nothing to a heading of spikes or blanks.
pub(crate) const PLAIN_IN_HEADING: Words = Words(
    "blank blanks spike spikes spiked fortified method mdl lod level lab laboratory reagent prep low sample samples",
);
/// These set one version of a result apart from another, and name no analyte.
pub(crate) const VERSION: Words = Words(
    "raw final mean avg average corr corrected calc calculated calib samp soln solution peak net adj adjusted dry wet \
     initial reported numeric formatted rounded instrument measure col column primary minus",
);
/// With one of these, a column of numbers is not results, even if it names an analyte.
pub(crate) const NEVER_RESULTS: Words = Words(
    "rsd sd stdev stddev recovery limit limits rl dl idl mrl pql loq istd internal surrogate load loading lb lbs tons removal threshold",
);
/// With one of these, a column of numbers is not results, unless it names an analyte.
pub(crate) const SELDOM_RESULTS: Words = Words(
    "dev cv rpd mdl lod ql rec percent pct diff error uncertainty accuracy bias status qualifier qual \
     flag type code id num number text comment basis parent source original native min max mid high upper lower volume \
     vol weight wt mass factor dilution dil time rt count ratio slope vial cup position pos seq index row year wavelength \
     supp degrees student students critical cal calibration curve ccv icv",
);
/// These head an instrument's signal, or are its units.
pub(crate) const SIGNAL: Words = Words(
    "cps counts count cts intensity intensities int area height abs absorbance absorbances au mau mv response signal",
);
/// A column with one of these in its heading only says who, where or when.
pub(crate) const HOUSEKEEPING: Words = Words(
    "by analyst reviewer operator user initials lot vial cup rack tray position pos seq sequence client project order \
     file study time date day weekday week month year quarter shift batch run bench room column cell dilution method group",
);
/// A column with one of these in its heading passes judgment on a result.
pub(crate) const JUDGING: Words = Words(
    "status state flag flags valid validation use used usable reportable accepted censor censored detect letter",
);
pub(crate) const BASIS: Words = Words("basis speciation fraction dissolved filtered");
pub(crate) const LIMIT: Words = Words("limit mdl idl dl rl mrl lod loq lor pql ql");

/// Another lab heads its own limit so. "Reporting limit" may be a copy of ours.
pub(crate) const LABS_LIMIT: Words = Words("loq rl");

// Units

/// These are units, though not of a concentration.
pub(crate) const OTHER_UNITS: Words =
    Words("su c f degc degf mgd gpd gpm gph cfs lps mld kgd lb lbs min mv");
/// A database ends a heading with its units spelled so, since it allows no slash.
pub(crate) const SPELLED_UNITS: [(Words, &str); 3] = [
    (Words("mgl mgperl"), "mg/L"),
    (Words("ugl ugperl µgl µgperl"), "ug/L"),
    (Words("ngl ngperl"), "ng/L"),
];
/// A flow in each of these units is multiplied by the first number and divided by the second to give
/// MGD. A US gallon is 3.785411784 liters, or 231 cubic inches.
pub(crate) const FLOW_UNITS: &[(Words, i64, i64)] = &[
    (Words("mgd mgald mgalday"), 1, 1),
    (Words("gpd gald galday"), 1, 1_000_000),
    (Words("kgd kgald tgd"), 1, 1_000),
    (Words("gph"), 24, 1_000_000),
    (Words("gpm galmin"), 1_440, 1_000_000),
    (Words("cfs"), 86_400 * 1_728, 231_000_000),
    (Words("m3d m3day"), 1_000_000, 3_785_411_784),
    (Words("ls lps lsec"), 86_400_000, 3_785_411_784),
];
/// A flow with one of these in its heading is not in MGD, and cannot be converted.
pub(crate) const OTHER_FLOWS: Words =
    Words("kgal gal gallons m3 mld 1000 x1000 thousand thousands");

// What a row is called

pub(crate) const METHOD_BLANK: Words =
    Words("mb mblk lrb lmb mdlb mdlbl mdlblank mdlblk methodblank prepblank pblk pbw");
pub(crate) const BLANK: Words = Words("blank blanks blk bl waterblank blanc blanco blindwert");
pub(crate) const SPIKE: Words = Words("spike spikes spiked spk fortified rep replicate replicates");
/// Of the words for a spike, these say that something was added.
pub(crate) const FORTIFIED: Words = Words("spike spikes spiked spk fortified");
/// A lab may call its MDL spikes by these names, or its control samples.
pub(crate) const SPIKED_BLANK: Words =
    Words("lfb blankspike blankspikes spikedblank spikedblanks fortifiedblank fortifiedblanks");
pub(crate) const FOR_THE_MDL: Words = Words("mdl mdls lod nwg mdlspike mdlspk mdlrep mdlv lodv");
/// These name other quality control, whatever stands beside them.
pub(crate) const OTHER_QC: Words =
    Words("ccb icb ccv icv ccc dup duplicate msd lcsd bsd lfm surrogate calblk calstd");
pub(crate) const OTHER_BLANK: Words = Words("ccb icb");
/// Beside "MDL", this names the instrument.
pub(crate) const MATRIX_SPIKE: Words = Words("ms");
/// These name other quality control only where they stand alone.
pub(crate) const OTHER_QC_CODES: Words = Words("bd sd cb control");
/// These name other quality control, but some labs log their MDL spikes under them.
pub(crate) const STANDARD: Words = Words(
    "lcs bs std stnd standard crm srm qcs cal calib calibration continuing rinse rinsate wash",
);
/// These make a blank or a spike another kind of quality control. Beside "MDL" they name the instrument.
pub(crate) const NOT_THE_METHODS: Words = Words(
    "field trip equipment instrument filter storage bottle container ambient solvent matrix post control tap",
);
pub(crate) const OF_A_SAMPLE: Words = Words("samplespike labreplicate");
pub(crate) const SAMPLE: Words = Words(
    "sample samples samp smp field unknown unk n cs trg grab composite comp routine regular normal",
);
/// These leave a blank a method blank, and a spike an MDL spike.
pub(crate) const NEUTRAL: Words = Words(
    "method lab laboratory reagent prep preparation digestion extraction procedural process qc quality sample samples \
     water batch low level result results for",
);
/// These name the points where a plant takes its samples.
pub(crate) const PLACE: Words =
    Words("influent effluent inf eff outfall upstream downstream intake discharge");
/// These name a sampling point only beside a test's name.
pub(crate) const STAGE: Words = Words("raw final primary secondary");
/// These show that a spike or a blank is a sample's own.
pub(crate) const OF_ONE_SAMPLE: Words = Words("well pond river lake creek auto");
/// These name a standard that may be the MDL spike, and one that cannot be.
pub(crate) const LOW_STANDARD: Words = Words("std standard");
pub(crate) const CALIBRATION: Words = Words("cal calib calibration");
pub(crate) const DUPLICATE: Words = Words("dup duplicate unspiked msd");
pub(crate) const SURROGATE: Words = Words("surrogate surrogates surr sur istd internalstandard");

/// Among qualifiers, this marks a surrogate. Anywhere else it is the unit of pH.
pub(crate) const SURROGATE_FLAG: Words = Words("su");
/// A column that is headed so names the standard that each analyte is measured against.
pub(crate) const INTERNAL_STANDARD: Words = Words("istd");
pub(crate) const JUST_SAMPLE: Words = Words("sample");

// Statistics

/// These surely label a statistic.
pub(crate) const STATISTIC: Words = Words(
    "total totals grandtotal subtotal sum count average avg ave mean median geomean geometricmean stddev stdev std sd \
     standarddeviation relativestandarddeviation variance rsd tvalue studentst min max minimum maximum averagerecovery \
     meanrecovery calculatedmdl reportedmdl moyenne carttype mittelwert standardabweichung",
);
/// These may also name a sample, a type or an element.
pub(crate) const MAYBE_STATISTIC: Words =
    Words("mdl mdls mdlb lod loq lor rl mrl pql t s n df sn recovery lcl ucl");
/// A label that starts with one of these is a statistic's.
pub(crate) const STATISTIC_STARTS: Words = Words("mean average standarddev stddev student");
/// A word of the first list, with one of the second, labels a summary: `Monthly Avg`.
pub(crate) const PERIOD_OF_SUMMARY: Words =
    Words("daily weekly monthly quarterly annual yearly day permit mo wkly qrtr annl");
pub(crate) const SUMMARY: Words =
    Words("avg ave average mean geomean geo max mx maximum min mn minimum total limit limits");

// Flags and remarks

pub(crate) const YES: Words = Words("y yes true t wahr vrai");
pub(crate) const NO: Words = Words("n no false f falsch faux");
pub(crate) const NOTHING: Words = Words("n na none ok");
/// Statistics programs write these, in capitals, where nothing was measured.
pub(crate) const NOT_MEASURED: Words = Words("NA N/A");
pub(crate) const NEGATION: Words = Words("no not without");
pub(crate) const CENSORED: Words = Words("lt lessthan censored");
/// These flag a reading below a limit, or the limit itself.
pub(crate) const BELOW_A_LIMIT: Words = Words("bql brl");
/// A remark that has one of these anywhere in it says that nothing was found.
pub(crate) const NOT_DETECTED: Words =
    Words("notdetect nondetect undetect belowdet belowmdl belowlod belowthedet");
pub(crate) const REJECTED: Words = Words(
    "reject rejected void voided invalid cancelled canceled deleted discard discarded omit omitted exclude excluded \
     superseded retracted spilled spilt unusable donotuse",
);
pub(crate) const QUESTIONED: Words = Words(
    "fail failed rerun redo repeat repeated reanalyze reanalyzed outlier suspect contaminated contamination error bad wrong",
);
/// These are the stages that a good result goes through.
pub(crate) const APPROVED: Words = Words(
    "entered analyzed analysed reviewed verified validated approved authorized authorised accepted complete completed \
     final released reported preliminary provisional",
);

// Titles and sheets

/// A sheet with one of these in its name is read only if no other has results.
pub(crate) const SIDE_SHEET: Words = Words(
    "summary notes instructions readme info information cover calibration cal curve limits lists settings setup lookup \
     bias recovery recoveries rsd rsds sd",
);
/// These say nothing of what was measured.
pub(crate) const GENERIC: Words = Words(
    "mdl mdls lod lor dl study studies log calculation calculations calc determination verification initial annual \
     ongoing method detection limit limits result results data sheet tabelle feuil hoja table for of the spike spikes \
     spiked blank blanks mb replicate replicates sample samples qc export report summary worksheet form bench raw final \
     copy old new conc concentration concentrations page continued name",
);
pub(crate) const PERIOD: Words = Words(
    "q qtr quarter st nd rd th year spring summer fall autumn winter jan january feb february mar march apr april may \
     jun june jul july aug august sep sept september oct october nov november dec december",
);
/// These say that results are corrected for the blank, and not that they are blanks.
pub(crate) const CORRECTED: Words = Words("corrected correction subtracted subtraction adjusted");
/// These stand in the catalogue's names, but name no analyte by themselves.
pub(crate) const NO_ANALYTE: Words = Words(
    "total as and plus day field lab water flow rate temp temperature color colour true apparent whole effluent acute \
     chronic wet do ph specific dissolved suspended volatile residual reactive recoverable non filterable nonfilterable \
     demand oxygen chemical biochemical biological material extractable hexane mixed liquor organic organics range tot \
     ortho carbonaceous caco3 fecal conductance conductivity toxicity",
);
/// A name that has one of these anywhere in it is an organic compound's.
pub(crate) const ORGANIC: Words =
    Words("chloro bromo fluoro methyl ethyl benz azine phthal thracene");

// Matrices

/// Each list is one medium. Any other matrix is taken for a water.
pub(crate) const NOT_WATER: [Words; 4] = [
    Words("soil soils solid solids sediment sludge biosolid biosolids sand so sq sl se s"),
    Words("tclp splp leachate leach wl"),
    Words("air gas vapor"),
    Words("oil tissue wipe wipes"),
];
/// A LIMS may have one of these where a blank's matrix would be.
pub(crate) const NO_MATRIX: Words = Words("qc lab blank n a na none");
