package input

import (
	"regexp"
	"testing"

	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
)

const (
	inJapanese = "番号,件名,状態,起票日,期限,完了日\n1,画面が固まる,完了,2024/01/01,2024/02/01,2024/01/02\n2,保存できない,対応中,2024/01/03,2024/02/03,\n3,検索が遅い,未対応,2024/01/05,2024/02/05,\n"
	inChinese  = "编号,标题,状态,创建日期,截止日期,关闭日期\n1,页面卡住,已关闭,2024-01-01,2024-02-01,2024-01-02\n2,无法保存,激活,2024-01-03,2024-02-03,\n3,搜索很慢,激活,2024-01-05,2024-02-05,\n"
)

// Each has three bugs over five days, of which two are open.
func TestListsOfBugsAreReadByTheirRules(t *testing.T) {
	shiftJIS, _ := japanese.ShiftJIS.NewEncoder().String(inJapanese)
	gbk, _ := simplifiedchinese.GBK.NewEncoder().String(inChinese)
	for name, c := range map[string]struct {
		text    string
		options Options
	}{
		"Japanese":                   {text: inJapanese},
		"Shift-JIS":                  {text: shiftJIS},
		"Chinese":                    {text: inChinese},
		"GBK":                        {text: gbk},
		"headings with a subject":    {text: "Bug Created Date,Bug Closed Date\n2024-01-01,2024-01-02\n2024-01-03,\n2024-01-05,\n"},
		"a status that a flag names": {"Created,Lane\n2024-01-01,Done\n2024-01-03,Open\n2024-01-05,Open\n", Options{Columns: []string{"status=Lane"}}},
		"a root cause is no type":    {"Created,Status,Root Cause\n2024-01-01,Closed,Requirement\n2024-01-03,Open,Code\n2024-01-05,Open,Code\n", Options{BugsOnly: true}},
		"a day ends in its own zone": {
			"Created,Status\n2024-01-01T01:00:00+09:00,Closed\n2024-01-03T01:00:00+09:00,Open\n2024-01-05T23:00:00+09:00,Open\n", Options{End: "2024-01-05"},
		},
	} {
		m := readText(c.text, c.options)
		if m.Err != nil || m.Failures() != 3 || m.End != 5 || m.Backlog == nil || m.Backlog.Open() != 2 {
			t.Errorf("%s: got %d bugs in %g days, with %+v (%v)", name, m.Failures(), m.End, m.Backlog, m.Err)
		}
	}
}

func TestWhatCannotBeReadRightlyIsToldWithItsCause(t *testing.T) {
	for text, cause := range map[string]string{
		"Key,Created,Status,Resolved\nA-1,2024-01-01,Closed,2024-01-02\nA-2,2024-01-03,Open,\nA-3,2024-01-05": "cut off|incomplete",
		"Key,Summary,Status,Cost\nA-1,It hangs,Open,30\nA-2,It is slow,Closed,12\nA-3,A typo,Open,45\n":       "when each was found",
		"week,bugs\n1,4\n2,#DIV/0!\n3,2\n":                    "row 3",
		"time\n10\n20\n30\n40\n5\n60\n70\n80\n90\n100\n110\n": "row [56]",
	} {
		m := readText(text, Options{})
		said := told(m)
		if m.Err != nil {
			said = m.Err.Error()
		}
		if !regexp.MustCompile(cause).MatchString(said) {
			t.Errorf("%q gives %q, want %q", text, said, cause)
		}
	}
}
