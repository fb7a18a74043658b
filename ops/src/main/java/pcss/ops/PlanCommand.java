package pcss.ops;

import picocli.CommandLine.Command;

@Command(
    name = "plan",
    description = "Work out how to lay out a cluster or a stream.",
    subcommands = {PlanCachesCommand.class, PlanRoutesCommand.class, PlanPeersCommand.class})
final class PlanCommand {}
