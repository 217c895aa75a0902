// Reads paths, one per line, and prints those that gofmt's parser rejects, with its complaint.
// Usage: go run benchmarks/references/gofmt.go < paths
package main

import (
	"bufio"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"strings"
)

func main() {
	const mode = parser.ParseComments | parser.SkipObjectResolution
	for paths := bufio.NewScanner(os.Stdin); paths.Scan(); {
		if _, err := parser.ParseFile(token.NewFileSet(), paths.Text(), nil, mode); err != nil {
			complaint := strings.TrimPrefix(err.Error(), paths.Text()+":")
			fmt.Printf("%s\t%s\n", paths.Text(), strings.Join(strings.Fields(complaint), " "))
		}
	}
}
