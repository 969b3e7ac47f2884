namespace SelfishDna.Surveying;

/// <summary>Runs tasks in order, as many at once as the threads and the memory allow.</summary>
internal static class Scheduler
{
    /// <summary>Calls <c>body(task, threads)</c> for each. No task may need more than all the memory.</summary>
    /// <param name="tasks">The size and the need for memory of each, the largest first.</param>
    /// <param name="threads">The threads to share.</param>
    /// <param name="memory">The bytes to share.</param>
    /// <param name="body">The work.</param>
    public static void Run(IReadOnlyList<(long Size, long Memory)> tasks, int threads, long memory, Action<int, int> body)
    {
        double total = tasks.Sum(task => (double)task.Size);
        (int Threads, long Memory) free = (threads, memory);
        object gate = new();
        int next = 0;

        // One thread a task wastes least. A task takes more if it would outlast the others, or leaves them no memory.
        int ThreadsOf(int task) =>
            Math.Clamp((int)Math.Ceiling(threads * Math.Max(tasks[task].Size / total, (double)tasks[task].Memory / memory)), 1, threads);

        Workers.Run(
            tasks.Count,
            threads,
            (_, _) =>
            {
                int task;
                lock (gate)
                {
                    while (free.Threads < ThreadsOf(next) || free.Memory < tasks[next].Memory)
                    {
                        Monitor.Wait(gate);
                    }

                    task = next++;
                    free = (free.Threads - ThreadsOf(task), free.Memory - tasks[task].Memory);
                    Monitor.PulseAll(gate);
                }

                try
                {
                    body(task, ThreadsOf(task));
                }
                finally
                {
                    lock (gate)
                    {
                        free = (free.Threads + ThreadsOf(task), free.Memory + tasks[task].Memory);
                        Monitor.PulseAll(gate);
                    }
                }
            }
        );
    }
}
