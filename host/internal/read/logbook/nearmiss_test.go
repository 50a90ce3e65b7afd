package logbook

import "testing"

func TestWhichNamesMayMeanTheSameGroup(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"Blocker", "Blockers"}: true, {"Blocker", "1 - Blocker"}: true, {"P1", "P1 (Blocker)"}: true, {"Sev1", "Sev 1"}: true, {"Showstopper", "Show stopper"}: true,
		{"P1", "P2"}: false, {"Major", "Minor"}: false, {"Very High", "High"}: false, {"Critical", "Non-Critical"}: false, {"Blocker", ""}: false,
		{"1 - Major", "2 - Major"}: false,
	} {
		if MayMean(pair[0], pair[1]) != want {
			t.Errorf("%q: want %v", pair, want)
		}
	}
}

func TestSlipsOfThePenAreNearMisses(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"Minr", "Minor"}: true, {"Blokcer", "Blocker"}: true, {"Crit", "Critical"}: true, {"Blocket", "Blocker"}: true,
		{"High", "Highest"}: false, {"Highest", "High"}: false, {"3.4.1", "3.4.0"}: false, {"3.41", "3.4.1"}: false, {"UI", "UX"}: false,
	} {
		if MayMean(pair[0], pair[1]) != want {
			t.Errorf("%q: want %v", pair, want)
		}
	}
}
