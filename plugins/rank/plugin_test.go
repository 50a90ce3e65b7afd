package rank_test

import (
	"testing"

	"github.com/srgm/srgm/plugins/rank"
	"github.com/srgm/srgm/sdk/sdktest"
)

func TestConformance(t *testing.T) {
	if err := sdktest.Check(t.Context(), rank.Plugin()); err != nil {
		t.Error(err)
	}
}
