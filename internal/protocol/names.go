package protocol

import (
	"strings"

	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// The SDK and the outputs name an enum value by its lower-case suffix:
// KIND_TIMES is "times". An unknown name parses as the unspecified value.

// KindName returns "times", "counts", "runs" or "fleet".
func KindName(k pb.Kind) string { return suffix(k.String()) }

// StatusName returns "ok", "limit", "unsuited" or "failed".
func StatusName(s pb.Status) string { return suffix(s.String()) }

// BoundsKindName returns "confidence", "credible", "prediction" or "imprecise".
func BoundsKindName(k pb.BoundsKind) string { return suffix(k.String()) }

// OptionTypeName returns "number", "integer", "choice", "flag" or "text".
func OptionTypeName(t pb.OptionType) string { return suffix(t.String()) }

// StyleName returns "line", "steps" or "points".
func StyleName(s pb.SeriesStyle) string { return suffix(s.String()) }

// ParseKind is the inverse of KindName.
func ParseKind(name string) pb.Kind { return pb.Kind(pb.Kind_value["KIND_"+strings.ToUpper(name)]) }

// ParseBoundsKind is the inverse of BoundsKindName.
func ParseBoundsKind(name string) pb.BoundsKind {
	return pb.BoundsKind(pb.BoundsKind_value["BOUNDS_KIND_"+strings.ToUpper(name)])
}

// ParseOptionType is the inverse of OptionTypeName.
func ParseOptionType(name string) pb.OptionType {
	return pb.OptionType(pb.OptionType_value["OPTION_TYPE_"+strings.ToUpper(name)])
}

func suffix(name string) string { return strings.ToLower(name[strings.LastIndexByte(name, '_')+1:]) }

const (
	maxName = 64
	maxText = 1000
)

// ValidName reports whether name can name a plugin or a model.
func ValidName(name string) bool { return validWord(name, "-") && name == strings.ToLower(name) }

// validWord accepts an ASCII letter followed by letters, digits and joiners.
func validWord(word, joiners string) bool {
	for i, r := range word {
		letter := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
		if !letter && (i == 0 || !strings.ContainsRune("0123456789"+joiners, r)) {
			return false
		}
	}
	return word != "" && len(word) <= maxName
}

// Clip cuts text to the length that the protocol allows, as valid UTF-8.
func Clip(text string) string {
	if len(text) > maxText {
		text = text[:maxText-len("…")] + "…"
	}
	return strings.ToValidUTF8(text, "")
}
