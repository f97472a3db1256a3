package preprocess_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/sts/sts/defs"
	"github.com/sts/sts/internal/budget"
	"github.com/sts/sts/internal/game"
	"github.com/sts/sts/internal/qbftest"
	"github.com/sts/sts/levels"
	"github.com/sts/sts/preprocess"
	"github.com/sts/sts/qbf"
)

// solve decides a result, which expansion may have made too large to enumerate.
func solve(f *qbf.CNF, need preprocess.Need) game.Outcome {
	if need == preprocess.NeedStrategy {
		return qbftest.Solve(f)
	}
	b := budget.Unlimited()
	outcome, _ := levels.New(defs.None(f, b).Circuit, levels.Options{}, b).Solve()
	return outcome
}

// check runs passes on the seed's formula, and adds up their steps.
func check(seed int, passes preprocess.Passes, steps map[string]int64) error {
	f, b, r := qbftest.Small(seed), budget.Unlimited(), qbftest.Rand(^seed)
	var accounts []*preprocess.Account
	opts := preprocess.Options{Passes: passes, Need: preprocess.Need(r.IntN(3))}
	opts.Report = func(a *preprocess.Account) { accounts = append(accounts, a) }
	if r.IntN(3) == 0 {
		opts.Keep = slices.DeleteFunc(slices.Clone(f.Prefix[0].Vars), func(qbf.Var) bool { return r.IntN(3) == 0 })
	}
	result := preprocess.Run(f, opts, b)
	for _, a := range accounts {
		steps[a.Name] += a.Steps
	}
	solved, want := solve(result.CNF, opts.Need), qbftest.Evaluate(f)
	kept := slices.DeleteFunc(slices.Clone(solved.Values), func(l qbf.Lit) bool { return !slices.Contains(opts.Keep, l.Var()) })
	switch {
	case solved.Answer != want || result.Answer != qbf.Unknown && result.Answer != want:
		return fmt.Errorf("the answer changed\n%s", qbftest.Show(f))
	case f.Prefix[0].Quantifier.Wins() == want && (len(kept) != len(opts.Keep) || qbftest.Evaluate(f, kept...) != want):
		return fmt.Errorf("values %v of the kept %v do not win\n%s", kept, opts.Keep, qbftest.Show(f))
	case opts.Need == preprocess.NeedAnswer:
		return nil
	case result.Answer != qbf.Unknown:
		if err := qbftest.Check(f, result.Outcome(b)); err != nil {
			return err
		}
	}
	return qbftest.Check(f, result.Undo(solved, b))
}

func TestEachPassAlone(t *testing.T) {
	for _, name := range preprocess.Full() {
		t.Run(name, func(t *testing.T) {
			steps := map[string]int64{}
			for seed := range qbftest.Rounds(1000) {
				if err := check(seed, preprocess.Passes{name}, steps); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
			if steps[name] == 0 {
				t.Error("the pass never fired")
			}
		})
	}
}

func TestRandomSubsetsInRandomOrder(t *testing.T) {
	steps := map[string]int64{}
	for seed := range qbftest.Rounds(5000) {
		passes, r := preprocess.Full(), qbftest.Rand(seed+1)
		r.Shuffle(len(passes), func(i, j int) { passes[i], passes[j] = passes[j], passes[i] })
		passes = passes[:1+min(r.IntN(len(passes)), r.IntN(2*len(passes)))]
		if err := check(seed, passes, steps); err != nil {
			t.Fatalf("seed %d, %v: %v", seed, passes, err)
		}
	}
	for _, name := range preprocess.Full() {
		if steps[name] == 0 {
			t.Errorf("%s never fired", name)
		}
	}
}

func TestChangingTheListOfPasses(t *testing.T) {
	for changes, want := range map[string]preprocess.Passes{
		"":              {"units", "pure"},
		"-pure":         {"units"},
		"+bve,-units":   {"pure", "bve"},
		"bve, bce,+hte": {"bve", "bce", "hte"},
	} {
		if got, err := (preprocess.Passes{"units", "pure"}).With(changes); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %v, %v", changes, got, err)
		}
	}
	if _, err := preprocess.Light().With("-typo"); err == nil {
		t.Error("an unknown pass was accepted")
	}
}
