package detect

import (
	"strings"
	"sync"
)

// Role is what a column holds.
type Role string

// The roles that --column can give.
const (
	Time       Role = "time"
	Gap        Role = "gap"
	Count      Role = "count"
	Cumulative Role = "cumulative"
	Duration   Role = "duration"
	Runs       Role = "runs"
	Date       Role = "date"
	Closed     Role = "closed"
	Status     Role = "status"
	System     Role = "system"
	Event      Role = "event"
	Start      Role = "start"
)

// The roles that only headings and values give.
const (
	// Period numbers the intervals, as "week" does, and Label names them: "Sprint 3".
	Period Role = "period"
	Label  Role = "label"
	// Interval numbers intervals that may have several rows each.
	Interval  Role = "interval number"
	Index     Role = "failure number"
	Indicator Role = "indicator"
	TimeOfDay Role = "time of day"
	// ClosedSoFar is a running total of closed bugs.
	ClosedSoFar Role = "closed so far"
	// OpenNow is a table's own count of the bugs that are open at the end of each period.
	OpenNow Role = "open now"
	// Reopened counts the bugs that were opened again in each period.
	Reopened Role = "reopened"

	// created is a tracker's creation date, which outranks other columns.
	created Role = "created"
	// span is a time that may be cumulative or a length, as "hours" may, and wait a time
	// "to failure", which may be cumulative or a gap.
	span Role = "span"
	wait Role = "time to failure"
	age  Role = "age"
)

// The roles of columns that describe rows, and measure nothing.
const (
	ID          Role = "id"
	Title       Role = "title"
	Kind        Role = "kind"
	List        Role = "list"
	Verdict     Role = "verdict"
	PullRequest Role = "pull request"
	Duplicate   Role = "duplicate"

	censoring Role = "censoring"
	revision  Role = "revision"
	reviser   Role = "reviser"
)

// The classes of single words, from which a heading of several is understood.
const (
	plural     Role = "failures"
	singular   Role = "failure"
	timeWord   Role = "time word"
	periodWord Role = "period word"
	running    Role = "running"
	finding    Role = "finding"
	filler     Role = "filler"
	// later is in the headings of a bug's other dates, and noMeasure ends those of ids,
	// versions and sums.
	later     Role = "later"
	noMeasure Role = "no measure"
	// notOwn is in the heading of a status that is another item's, or an earlier one.
	notOwn Role = "not own"
	// A shortTime beside a word of underTest heads the time that testing ran.
	shortTime Role = "short time"
	underTest Role = "under test"
	// plainCount can mean nothing but the failures of one row.
	plainCount Role = "plain count"
	// aside starts the name of a sheet that is about the workbook, or sums another up.
	aside Role = "aside"
)

// words is every heading that is known, as column.Key spells it. The languages are those
// of Jira, Redmine, Mantis and Azure DevOps.
var words = map[Role]string{
	Time: `time times t ft failuretime failuretimes timeoffailure cumulativetime cumtime cumulativefailuretime cumulativetesttime
		elapsed elapsedtime totaltime endtime intervalend periodend`,
	Gap: `gap gaps if tbf timebetweenfailures timesbetweenfailures timebetweenfailure interfailure interfailuretime interfailuretimes
		interarrival interarrivaltime timesincelastfailure failureinterval`,
	Duration:   "duration length intervallength periodlength",
	Runs:       "runs runstofailure runsbetweenfailures",
	Count:      "count counts fc fault found",
	Cumulative: "cumulative cum cfc cumulativecount cumcount cumulativefailurecount",
	Date:       "date timestamp datetime failuredate weekending weekstarting weekstart weekof weekbeginning startdate enddate weekendingdate datum fecha",
	created: `created createdat createdon createddate createdtime datecreated creationdate creationtime creationts opendate opened openedat
		dateopened reported reportedat datereported submitted datesubmitted erstellt création creado criado`,
	Interval:  "intervalnumber intervalno testintervalnumber",
	span:      "interval seconds minutes hours days weeks testtime executiontime cputime effort when",
	wait:      "ttf",
	Period:    "day week month period sprint testday testweek",
	Index:     "fn failurenumber failureno",
	Indicator: "indicator",

	finding: `firstseen systemcreateddate raised logged reportedon reporteddate submit submitted opened created reported filed found detected
		discovered identified entered occurred observed creation createtime createdate erstelltam erstellungsdatum angelegt angelegtam
		meldungsdatum gemeldetam créé créée crééle datedecréation datedesoumission creada creadoel fechadecreación fechadeenvío criada
		criadoem datadecriação datadeenvio creato creata creatoil datacreazione datadicreazione datadiinvio aangemaakt aangemaaktop gemaakt
		aanmaakdatum gemeld skapad skapades oprettet opprettet luotu utworzono utworzone datautworzenia datazgłoszenia vytvořeno vytvořen
		létrehozva oluşturuldu oluşturulmatarihi создано создана создан датасоздания створено δημιουργήθηκε`,
	Closed: `resolved resolvedat resolvedon resolveddate dateresolved resolutiondate closed closedat closedon closeddate dateclosed closedate
		closingdate closuredate fixed fixedon fixeddate datefixed fixdate completed completedat canceled canceledat cflastresolved lastresolved
		microsoftvstscommoncloseddate microsoftvstscommonresolveddate bugsfixed bugsclosed bugsresolved defectsfixed defectsclosed
		defectsresolved faultsfixed fixedbugs closedbugs corrected
		erledigt erledigtam gelöst gelöstam geschlossen geschlossenam abgeschlossenam behoben behobenam résolu résolue résolule fermé fermée
		ferméle datederésolution datedefermeture datedeclôture resuelta resuelto cerrada cerrado fechaderesolución fechadecierre resolvido
		resolvida fechado fechadoem concluído dataderesolução datadefechamento risolto risolta risolti chiuso chiusa datadirisoluzione
		datadichiusura opgelost gesloten geslotenop löst stängd løst lukket ratkaistu suljettu rozwiązano rozwiązane zamknięto datarozwiązania
		datazamknięcia vyřešeno uzavřeno megoldva lezárva çözüldü kapandı kapanmatarihi решено датарешения закрыто закрыта датазакрытия
		вирішено закрито επιλύθηκε έκλεισε`,
	ClosedSoFar: `cumulativefixed cumulativeclosed cumulativeresolved cumfixed cumclosed totalfixed totalclosed totalresolved fixedsofar closedsofar`,
	OpenNow:     "open openbugs opendefects openissues bugsopen defectsopen stillopen totalopen outstanding unresolved backlog remaining active pending",
	Reopened:    "reopened reopen reopens",
	Status: `statuscategory status state bugstatus systemstate issuestatus defectstatus zustand statut état estado situação stato tila stan
		stav állapot durum статус состояние стан κατάσταση`,

	System: "system systemid unit unitid device deviceid site machine engine vehicle asset installation serialnumber",
	Event:  "event",
	Start:  "start starttime startage entry from intervalstart",
	age:    "time t age hours days failuretime",

	// Ids start with those that are unique across projects.
	ID:    "issuekey key url id issueid bugid defectid identifier number iid ref",
	Title: "title summary subject headline shortdesc issuekey bugid systemtitle culprit",
	Kind: `issuetype type bugtype workitemtype systemworkitemtype tracker category kind classification vorgangstyp typ typedeticket
		tipodeincidencia tipo тип типзадачи`,
	List:        "labels label tags keywords components",
	Verdict:     "resolution statereason closereason reason systemreason disposition lösung résolution resolución resolução risoluzione",
	PullRequest: "pullrequest",
	Duplicate:   "closedasduplicateof duplicateof dupeof dupid movedtoid",
	censoring:   "event censored censor status state failed failure",
	revision:    "version revision rev ver versionno revisionno edition",
	reviser:     "change changes changedescription descriptionofchange descriptionofchanges summaryofchanges author editor changedby approvedby modifiedby revisedby",

	plural:     "failures faults errors defects bugs",
	singular:   "failure fault error defect bug",
	timeWord:   "time times hours hrs minutes seconds days weeks",
	periodWord: "day week month interval period",
	running:    "cumulative cum cumul accumulated running",
	filler: `of the no num number count found detected observed noted reported discovered new per in this test testing cpu execution total to
		between inter length unit so far at software daily weekly monthly`,
	later:      "updated closed resolved changed modified due lastseen completed fixed",
	noMeasure:  "id no nr num number serial index ticket issue version release revision build total severity priority year",
	notOwn:     "parent epic linked previous prev old original initial sprint",
	shortTime:  "time hours hrs h minutes mins seconds",
	underTest:  "run running ran test testing tested soak operating operation execution exec cpu usage uptime runtime",
	plainCount: "count counts fc fault",
	aside: `cover title readme about notes instructions legend contents revision changelog changehistory versionhistory documentcontrol
		dashboard summary overview pivot chart metrics statistics lookup lists settings`,
}

type word struct {
	key  string
	role Role
}

// places has each word's place in its role's list.
var places = sync.OnceValue(func() map[word]int {
	index := map[word]int{}
	add := func(role Role, keys ...string) {
		for _, key := range keys {
			index[word{key, role}] = len(index)
		}
	}
	for role, keys := range words {
		add(role, strings.Fields(keys)...)
	}
	for _, noun := range strings.Fields(words[singular]) {
		many := noun + "s"
		add(Count, many, noun+"count", many+"found", many+"observed", many+"detected", many+"reported",
			"observed"+many, "detected"+many, "new"+many, "numberof"+many, "noof"+many, "of"+many, "num"+many, "n"+many)
		add(Cumulative, "cumulative"+many, "cum"+many, "total"+many, "cumulativenumberof"+many)
	}
	return index
})

// Is reports whether a heading's key, or a word, has one of some roles.
func Is(key string, roles ...Role) bool {
	for _, role := range roles {
		if _, ok := places()[word{key, role}]; ok {
			return true
		}
	}
	return false
}
