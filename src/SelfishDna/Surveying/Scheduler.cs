namespace SelfishDna.Surveying;

/// <summary>Runs tasks in order, as many at once as the threads and the memory allow.</summary>
internal static class Scheduler
{
    /// <summary>Calls <c>body(task, threads)</c> for each. No task may need more than all the memory.</summary>
    /// <param name="tasks">The size and the need for memory of each on one thread, the largest first.</param>
    /// <param name="threads">The threads to share.</param>
    /// <param name="memory">The bytes to share.</param>
    /// <param name="perThread">The bytes that each further thread of a task takes.</param>
    /// <param name="body">The work.</param>
    public static void Run(IReadOnlyList<(long Size, long Memory)> tasks, int threads, long memory, long perThread, Action<int, int> body)
    {
        double total = tasks.Sum(task => (double)task.Size);
        (int Threads, long Memory) free = (threads, memory);
        object gate = new();
        int next = 0;

        // One thread a task wastes least. A task takes more if it would outlast the others, or leaves them no memory.
        (int Threads, long Memory)[] claims =
        [
            .. tasks.Select(task =>
            {
                double wanted = Math.Ceiling(threads * Math.Max(task.Size / total, (double)task.Memory / memory));
                int given = (int)Math.Clamp(wanted, 1, Math.Min(threads, 1 + ((memory - task.Memory) / perThread)));
                return (given, task.Memory + ((given - 1) * perThread));
            }),
        ];

        Workers.Run(
            tasks.Count,
            threads,
            (_, _) =>
            {
                int task;
                lock (gate)
                {
                    while (free.Threads < claims[next].Threads || free.Memory < claims[next].Memory)
                    {
                        Monitor.Wait(gate);
                    }

                    task = next++;
                    free = (free.Threads - claims[task].Threads, free.Memory - claims[task].Memory);
                    Monitor.PulseAll(gate);
                }

                try
                {
                    body(task, claims[task].Threads);
                }
                finally
                {
                    lock (gate)
                    {
                        free = (free.Threads + claims[task].Threads, free.Memory + claims[task].Memory);
                        Monitor.PulseAll(gate);
                    }
                }
            }
        );
    }
}
