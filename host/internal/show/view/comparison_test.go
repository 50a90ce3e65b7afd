package view

import (
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/config"
)

func TestAdviceToUseOneModelSaysThatItWillStandAlone(t *testing.T) {
	models := []config.Model{{Name: "mine/root"}, {Name: "classic/weibull"}}
	for n, want := range map[int]bool{1: true, 2: false} {
		said := strings.Join(advice(models[:n]).Lines, " ")
		if strings.Contains(said, "the whole forecast") != want {
			t.Errorf("of %d models it says %q", n, said)
		}
	}
}
