package preprocess

import (
	"fmt"
	"slices"
	"strings"
)

// pass is a row of the table.
type pass struct {
	name string
	run  func(*store, *task)
	// effort scales the work that it may do in all; see [store.allowance].
	effort int
	// light passes keep gates intact.
	light bool
	// basic passes are cheap, and run between the steps of the others.
	basic bool
	// watchesRemovals asks for the literals of removed clauses in the task's queue.
	watchesRemovals bool
	// late passes are costly, so they wait until the others are at rest.
	late bool
}

func table() []pass {
	return []pass{
		{name: "reduce", run: reduceUniversals, effort: 1000, light: true, basic: true},
		{name: "units", run: propagateUnits, effort: 1000, light: true, basic: true},
		{name: "pure", run: assignPure, effort: 1000, light: true, basic: true, watchesRemovals: true},
		{name: "subsume", run: subsume, effort: 40, light: true, basic: true},
		{name: "strengthen", run: selfSubsume, effort: 40, basic: true},
		{name: "equalities", run: reduceEqualities, effort: 30, light: true},
		{name: "bce", run: removeBlocked, effort: 40, watchesRemovals: true},
		{name: "ble", run: removeBlockedLiterals, effort: 15, watchesRemovals: true},
		{name: "substitute", run: substituteGates, effort: 30, watchesRemovals: true},
		{name: "bve", run: eliminateVariables, effort: 60, watchesRemovals: true},
		{name: "hte", run: removeHiddenTautologies, effort: 10, late: true},
		{name: "cce", run: removeCovered, effort: 40, late: true, watchesRemovals: true},
		{name: "probe", run: findFailedLiterals, effort: 10, late: true},
		{name: "hbr", run: resolveHyperBinary, effort: 5, late: true},
		{name: "expand", run: expandUniversal, effort: 30, late: true},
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
