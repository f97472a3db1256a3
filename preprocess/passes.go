package preprocess

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sts/sts/internal/knob"
)

// pass is a row of the table.
type pass struct {
	name string
	run  func(*store, *task)
	// effort is the work that it may do in all: so many ticks for each literal of the input.
	effort int
	// light passes keep gates intact.
	light bool
	// basic passes are cheap, and run between the steps of the others.
	basic bool
	// watchesRemovals asks for the literals of removed clauses in the task's queue.
	watchesRemovals bool
	// whole passes read the whole formula, so they wait until the others are at rest.
	whole bool
}

func table() []pass {
	return []pass{
		{name: "reduce", run: reduceUniversals, effort: 1000, light: true, basic: true},
		{name: "units", run: propagateUnits, effort: 1000, light: true, basic: true},
		{name: "pure", run: assignPure, effort: 1000, light: true, basic: true, watchesRemovals: true},
		{name: "subsume", run: subsume, effort: knob.K("ESUB", 40), light: true, basic: true},
		{name: "strengthen", run: selfSubsume, effort: knob.K("ESTR", 40), basic: true},
		{name: "equalities", run: reduceEqualities, effort: 30, light: true},
		{name: "bce", run: removeBlocked, effort: knob.K("EBCE", 40), watchesRemovals: true},
		{name: "ble", run: removeBlockedLiterals, effort: 15, watchesRemovals: true},
		{name: "substitute", run: substituteGates, effort: 30, watchesRemovals: true},
		{name: "bve", run: eliminateVariables, effort: knob.K("EBVE", 60), watchesRemovals: true},
		{name: "hte", run: removeHiddenTautologies, effort: knob.K("EHTE", 10), whole: true},
		{name: "cce", run: removeCovered, effort: knob.K("ECCE", 40), whole: true, watchesRemovals: true},
		{name: "probe", run: findFailedLiterals, effort: knob.K("EPRO", 10), whole: true},
		{name: "hbr", run: resolveHyperBinary, effort: knob.K("EHBR", 5), whole: true},
		{name: "expand", run: expandUniversal, effort: knob.K("EEXP", 30), whole: true},
	}
}

// Passes names passes, in the order in which they run.
type Passes []string

func passesWhere(keep func(pass) bool) Passes {
	var names Passes
	for _, p := range table() {
		if keep(p) {
			names = append(names, p.name)
		}
	}
	return names
}

// Full returns every pass.
func Full() Passes { return passesWhere(func(pass) bool { return true }) }

// Light returns the passes that keep gates intact.
func Light() Passes { return passesWhere(func(p pass) bool { return p.light }) }

// With applies a list of changes: "-bve" drops a pass and "+bve" adds it. If the list has plain names,
// they replace p, in their order.
func (p Passes) With(changes string) (Passes, error) {
	words := strings.FieldsFunc(changes, func(r rune) bool { return r == ',' || r == ' ' })
	result := slices.Clone(p)
	if slices.ContainsFunc(words, func(word string) bool { return word[0] != '-' && word[0] != '+' }) {
		result = nil
	}
	for _, word := range words {
		name := strings.TrimLeft(word, "+-")
		switch {
		case !slices.Contains(Full(), name):
			return nil, fmt.Errorf("unknown pass %q: the passes are %s", name, strings.Join(Full(), ", "))
		case word[0] == '-':
			result = slices.DeleteFunc(result, func(other string) bool { return other == name })
		case !slices.Contains(result, name):
			result = append(result, name)
		}
	}
	return result, nil
}
