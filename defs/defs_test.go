package defs_test

import (
	"slices"
	"testing"

	"github.com/sts/sts/defs"
	"github.com/sts/sts/internal/budget"
	"github.com/sts/sts/internal/qbftest"
	"github.com/sts/sts/qbf"
)

func counts(d *defs.Definitions) [7]int {
	return [...]int{d.Ands, d.Xors, d.Ites, d.Equalities, d.Units, d.OneSided, d.Others}
}

func TestRandomFormulasKeepTheirAnswersAndWitnesses(t *testing.T) {
	var found [7]int
	for seed := range qbftest.Rounds(5000) {
		f, b := qbftest.Small(seed), budget.Unlimited()
		var keep []qbf.Var
		if seed%4 == 0 {
			keep = f.Prefix[0].Vars
		}
		d := defs.Extract(f, b, keep...)
		if err := qbftest.Check(f, d.Undo(qbftest.Solve(d.Circuit), b)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if keep != nil && !slices.Equal(d.Circuit.Prefix[0].Vars[:len(keep)], keep) {
			t.Fatalf("seed %d: a kept variable was defined", seed)
		}
		for kind, n := range counts(d) {
			found[kind] += n
		}
	}
	if slices.Contains(found[:], 0) {
		t.Errorf("some kind of definition was never found: %v", found)
	}
}

func TestEachKindOfGateIsLiftedToItsUniversalInputs(t *testing.T) {
	for kind, clauses := range [][][]int{
		0: {{-4, 1}, {-4, 2}, {4, -1, -2}},
		1: {{-4, 1, 2}, {-4, -1, -2}, {4, -1, 2}, {4, 1, -2}},
		2: {{-4, -1, 2}, {-4, 1, 3}, {4, -1, -2}, {4, 1, -3}},
		3: {{-4, 1}, {4, -1}},
		4: {{4}},
		5: {{-4, 1}, {-4, 2, 3}},
		6: {{-4, 1, 2}, {-4, 1, 3}, {-4, 2, 3}, {4, -1, -2}, {4, -1, -3}, {4, -2, -3}},
	} {
		d := defs.Extract(qbftest.CNF("a 1 2 3 e 4", clauses...), budget.Unlimited())
		if counts(d)[kind] != 1 || len(d.Circuit.Prefix) != 1 || d.Circuit.Output != qbf.True {
			t.Errorf("kind %d: counts %v\n%s", kind, counts(d), qbftest.Show(d.Circuit))
		}
	}
}

func TestAGateIsNotLiftedPastItsInput(t *testing.T) {
	d := defs.Extract(qbftest.CNF("e 1 a 2", []int{-1, 2}, []int{1, -2}), budget.Unlimited())
	if len(d.Circuit.Prefix) != 2 {
		t.Errorf("1 was defined from the later 2\n%s", qbftest.Show(d.Circuit))
	}
}
