package cli

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
	"github.com/takt/takt/internal/describe"
)

func methodNames() []string {
	names := []string{"auto"}
	for _, m := range takt.Methods() {
		names = append(names, m.Name)
	}
	return names
}

func methodsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "methods",
		Short: "List the methods that solve --method takes",
		Long: `List takt's own engines, in the order in which it tries them, and then the published methods.
The complexity is the worst case. A method that is not exact still gives a true bound.`,
		Args: cobra.NoArgs,
		RunE: action(func(*cobra.Command, []string) error {
			all := takt.Methods()
			return printTable(os.Stdout, []describe.Column{
				{Heading: "Method", Left: true, Cell: func(i int) string { return all[i].Name }},
				{Heading: "Problems", Left: true, Cell: func(i int) string { return all[i].Problems }},
				{Heading: "Complexity", Left: true, Cell: func(i int) string { return all[i].Complexity }},
				{Heading: "Exact", Left: true, Cell: func(i int) string { return all[i].Exact }},
			}, len(all))
		}),
	}
}
