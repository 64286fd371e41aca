package cli

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/takt/takt"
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
			return printTable(os.Stdout, []column{
				{"Method", true, func(i int) string { return all[i].Name }},
				{"Problems", true, func(i int) string { return all[i].Problems }},
				{"Complexity", true, func(i int) string { return all[i].Complexity }},
				{"Exact", true, func(i int) string { return all[i].Exact }},
			}, len(all))
		}),
	}
}
