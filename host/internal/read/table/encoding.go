package table

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Encoding returns the encoding of a name such as windows-1251, cp1251 or utf-8.
func Encoding(name string) (encoding.Encoding, error) {
	e, err := htmlindex.Get(name)
	if err != nil {
		if e, _ = ianaindex.IANA.Encoding(name); e == nil {
			return nil, fmt.Errorf("--encoding %.40q is unknown; give a name such as utf-8, utf-16le, windows-1251 or shift_jis", name)
		}
	}
	return e, nil
}

// decode returns the text without its byte-order mark, in an encoding that
// agrees with ASCII, and a note if that took a guess. clean settles the rest,
// cell by cell.
func decode(r *bufio.Reader, sample []byte, guide Guide) (text io.Reader, note string) {
	start := sample[:min(len(sample), 4096)]
	hasPrefix := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	var zeros [2]int // UTF-16 with no mark shows in the high bytes of its ASCII
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch many := len(start) / 4; {
	case hasPrefix("\xef\xbb\xbf"):
		_, _ = r.Discard(3) // already buffered
	case hasPrefix("\xff\xfe\x00\x00"), hasPrefix("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(r), ""
	case hasPrefix("\xff\xfe"), hasPrefix("\xfe\xff"):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM).NewDecoder().Reader(r), ""
	case guide.Encoding != nil:
		return guide.Encoding.NewDecoder().Reader(r), ""
	case zeros[1] > many && zeros[0] < many:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM).NewDecoder().Reader(r), ""
	case zeros[0] > many && zeros[1] < many:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM).NewDecoder().Reader(r), ""
	default:
		if name := guessCodePage(sample, guide); name != "" {
			e, _ := Encoding(name) // one of codePages
			return e.NewDecoder().Reader(r), "the text is not UTF-8, and is read as " + name + "; if that is wrong, give --encoding"
		}
	}
	return r, ""
}

// codePages are tried in this order, after Windows-1252.
var codePages = []string{"windows-1251", "windows-1250", "windows-1253", "windows-1254", "windows-1257", "koi8-r", "ibm866", "shift_jis", "gbk", "euc-kr"}

var declaredEncoding = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*<\?xml[^>]*encoding=["']([\w-]+)`) })

// guessCodePage returns "" for UTF-8 and for Windows-1252. Another code page must
// make known words of more cells, or else of the whole words that are not ASCII,
// which no Western language has.
func guessCodePage(sample []byte, guide Guide) string {
	var stray, runs, wide int
	for i, previous := 0, -2; i < len(sample)-utf8.UTFMax; {
		r, size := utf8.DecodeRune(sample[i:])
		if r == utf8.RuneError && size == 1 {
			if stray++; i > previous+1 {
				runs++
			}
			previous = i
		} else if size > 1 {
			wide++
		}
		i += size
	}
	if stray <= wide {
		return ""
	}
	if declared := declaredEncoding().FindSubmatch(sample); declared != nil {
		if _, err := Encoding(string(declared[1])); err == nil && !bytes.EqualFold(declared[1], []byte("utf-8")) {
			return string(declared[1])
		}
	}
	best, most := "", knownCells(sample, charmap.Windows1252, guide)
	if most == 0 && stray >= 3*runs {
		best = cmp.Or(eastAsianCodePage(sample), codePages[0])
	}
	for _, name := range codePages {
		e, _ := Encoding(name) // each is known
		if known := knownCells(sample, e, guide); known > most {
			best, most = name, known
		}
	}
	return best
}

// eastAsianCodePage knows Japanese by its kana, and Chinese by bytes that all pair up. It
// returns "" for anything else.
func eastAsianCodePage(sample []byte) string {
	lines := sample[:bytes.LastIndexByte(sample, '\n')+1] // the sample may end within a letter
	decoded := func(name string) (text string, isValid bool) {
		e, _ := Encoding(name) // each is known
		text, err := e.NewDecoder().String(string(lines))
		return text, err == nil && !strings.ContainsRune(text, utf8.RuneError)
	}
	isKana := func(r rune) bool { return r >= 'ぁ' && r <= 'ヶ' }
	if text, isValid := decoded("shift_jis"); isValid && strings.ContainsFunc(text, isKana) {
		return "shift_jis"
	}
	// Cyrillic words of even length pair up too, but nearly all start in the upper rows of GBK.
	isUpperRow := func(b byte) bool { return b >= 0xe0 }
	upper, high := 0, 0
	for _, b := range lines {
		if b >= 0x80 {
			high++
		}
		if isUpperRow(b) {
			upper++
		}
	}
	if _, isValid := decoded("gbk"); isValid && 2*upper < high {
		return "gbk"
	}
	return ""
}

func knownCells(sample []byte, e encoding.Encoding, guide Guide) (known int) {
	text, _ := e.NewDecoder().Bytes(sample[:min(len(sample), 32<<10)]) // what has no meaning is replaced
	for cell := range strings.FieldsFuncSeq(string(text), func(r rune) bool { return strings.ContainsRune(",;\t|\"\r\n", r) }) {
		if cell = clean(cell); utf8.RuneCountInString(cell) < len(cell) && (guide.Knows(cell) || guide.IsValue(cell)) {
			known++
		}
	}
	return known
}

// clean trims a cell, and reads it as Windows-1252 if it is not UTF-8.
func clean(cell string) string {
	if last := len(cell) - 1; last < 0 || last < 24 && isDigit(cell[0]) && isDigit(cell[last]) && utf8.ValidString(cell) {
		return cell // most are plain numbers
	}
	if !utf8.ValidString(cell) {
		cell, _ = charmap.Windows1252.NewDecoder().String(cell) // every byte has a meaning
	}
	cell = strings.TrimFunc(cell, func(r rune) bool {
		// Ctrl-Z ends a DOS file; the other two are invisible.
		return unicode.IsSpace(r) || r == 0x1a || r == 0xfeff || r == 0x200b
	})
	// Spreadsheets are told to keep text as text by ="…".
	if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
		return cell[2 : len(cell)-1]
	}
	return cell
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
