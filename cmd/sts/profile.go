//go:build profile

package main

import (
	"log"
	"os"
	"runtime/pprof"
)

// profile writes a CPU profile to the file $STS_PROFILE, until stop is called.
func profile() (stop func()) {
	check := func(err error) {
		if err != nil {
			log.Fatal("STS_PROFILE: ", err)
		}
	}
	file, err := os.Create(os.Getenv("STS_PROFILE"))
	check(err)
	check(pprof.StartCPUProfile(file))
	return func() {
		pprof.StopCPUProfile()
		check(file.Close())
	}
}
