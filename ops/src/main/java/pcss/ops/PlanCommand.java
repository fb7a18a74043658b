package pcss.ops;

import picocli.CommandLine.Command;

@Command(
    name = "plan",
    description = "Work out how to lay out a cluster.",
    subcommands = PlanCachesCommand.class)
final class PlanCommand {}
