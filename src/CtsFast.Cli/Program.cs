using System.CommandLine;

return new RootCommand("Continuous-time models of irregularly sampled series.").Parse(args).Invoke();
