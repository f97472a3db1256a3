package defs_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sts/sts/defs"
	"github.com/sts/sts/internal/budget"
	"github.com/sts/sts/internal/qbftest"
	"github.com/sts/sts/qbf"
)

func counts(d *defs.Definitions) [8]int {
	return [...]int{d.Ands, d.Xors, d.Ites, d.Equalities, d.Units, d.OneSided, d.Others, d.Nearby}
}

// guarded adds one of two literals to most clauses. Often the first implies the second.
func guarded(f *qbf.CNF, r *rand.Rand) *qbf.CNF {
	g := &qbf.CNF{Variables: f.Variables}
	first, second := f.Prefix[0].Vars[0].Is(r.IntN(2) == 0), qbf.Var(1+r.IntN(int(f.MaxVar()))).Lit()
	if r.IntN(2) == 0 {
		g.Add(first.Not(), second)
	}
	for clause := range f.Clauses() {
		g.Add(append(slices.Clip(clause), []qbf.Lit{first, first, first, second, second, qbf.False}[r.IntN(6)])...)
	}
	return g
}

func TestRandomFormulasKeepTheirAnswersAndWitnesses(t *testing.T) {
	var found [8]int
	for seed := range qbftest.Rounds(5000) {
		f, b := qbftest.Small(seed), budget.Unlimited()
		if seed%3 == 0 {
			f = guarded(f, qbftest.Rand(^seed))
		}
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

func TestAGuardedGateIsLiftedOnlyIfTheGuardCoversItsUses(t *testing.T) {
	// Unless 1 holds, 3 equals 2. The last four clauses tie it to the later variables.
	for guard, want := range map[int]bool{1: true, -1: false} {
		f := qbftest.CNF("e 1 a 2 e 3 a 4 e 5", []int{1, -3, 2}, []int{1, 3, -2},
			[]int{guard, 3, 4, 5}, []int{guard, 3, -4, -5}, []int{guard, -3, -4, 5}, []int{guard, -3, 4, -5})
		d := defs.Extract(f, budget.Unlimited(), 1)
		if lifted := d.Circuit.Prefix.Levels(5)[3] == qbf.NoLevel; lifted != want {
			t.Errorf("guard %d: lifted %v", guard, lifted)
		}
	}
}
