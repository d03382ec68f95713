// Runs one program under limits, and prints what it used as KEY=VALUE lines.
//
//   hacklab -> guard -> keeper -> the program and whatever it starts
//
// The keeper measures the run and enforces its limits. The guard is there so that the run ends
// whichever of the three is killed. Both are small, because a child's peak memory starts at its
// parent's size.
#include <linux/capability.h>
#include <poll.h>
#include <sys/signalfd.h>
#include <sys/sysinfo.h>

#include <cmath>

#include "landlock.h"
#include "namespaces.h"
#include "seccomp.h"
#include "stream.h"
#include "tree.h"

constexpr double LOOK_EVERY = 0.02, DISK_EVERY = 0.25;
constexpr double REST_PER_LOOK = 20;  // a costly look is repeated less often
constexpr double LONGEST_REST = 0.5;
constexpr size_t MOST_ARRIVALS = 20000;

struct Pipe {
    int from, to;
    Pipe() {
        int ends[2];
        require(!pipe2(ends, O_CLOEXEC), "create a pipe");
        from = ends[0], to = ends[1];
        fcntl(from, F_SETFL, O_NONBLOCK);
    }
};

void cap(decltype(RLIMIT_CORE) resource, double most) {
    rlimit limit;
    getrlimit(resource, &limit);
    if (most < double(limit.rlim_cur)) limit.rlim_cur = most;
    limit.rlim_max = limit.rlim_cur;
    setrlimit(resource, &limit);
}

void bind_to_cores(const std::vector<char*>& cores) {
    if (cores.empty()) return;
    cpu_set_t set;
    CPU_ZERO(&set);
    for (const char* core : cores) CPU_SET(atoi(core), &set);
    require(!sched_setaffinity(0, sizeof set, &set), "bind the run to its cores");
}

void drop_privileges() {
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    __user_cap_data_struct none[2]{};
    require(!syscall(SYS_capset, &header, none) && !prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0),
            "drop privileges");
}

void confine(const Settings& settings) {
    bind_to_cores(settings.cores);
    cap(RLIMIT_CORE, 0);
    cap(RLIMIT_FSIZE, settings.disk);
    // A backstop for what happens between two looks. It counts the user's other tasks too.
    struct sysinfo machine;
    sysinfo(&machine);
    cap(RLIMIT_NPROC, machine.procs + 2 * settings.processes + 1024);
    drop_privileges();
    int version = settings.landlock ? landlock::version() : 0;
    if (version) landlock::confine(settings, version);
    bool filtered = seccomp::confine(settings.namespaces);
    dprintf(report, "landlock=%d\nseccomp=%d\n", version, filtered);
}

[[noreturn]] void become_program(const Settings& settings, int output, int errors) {
    require(setsid() > 0 && !chdir(settings.folder), "enter the run's folder");
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(output, STDOUT_FILENO);
    dup2(errors, STDERR_FILENO);
    confine(settings);
    for (int number = 1; number < NSIG; number++) signal(number, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    std::vector<char*> environment = settings.environment;
    environment.push_back(nullptr);
    execve(settings.command[0], settings.command, environment.data());
    dprintf(STDERR_FILENO, "cannot start %s: %s\n", settings.command[0], strerror(errno));
    _exit(127);
}

class Keeper {
public:
    Keeper(const Settings& settings, double started, pid_t first, int output, int errors)
        : settings(settings), started(started), tree(first, settings.namespaces),
          output(output, settings.output_file, settings.log, true),
          errors(errors, settings.errors_file, settings.log, false) {}

    // Returns once nothing of the run is left; false if the guard let go of `lifeline` first.
    bool watch(int lifeline) {
        sigset_t child;
        sigemptyset(&child);
        sigaddset(&child, SIGCHLD);
        int endings = signalfd(-1, &child, SFD_NONBLOCK);
        bool wanted = true;
        // A wrapper may die of SIGTERM at once; the solver under it still gets its grace.
        while (wanted && tree.reap() && (stopped_for || !tree.first_ended) && clock() < kill_at) {
            pollfd events[] = {{lifeline, POLLIN, 0}, {endings, POLLIN, 0},
                               {output.source, POLLIN, 0}, {errors.source, POLLIN, 0}};
            double rest = std::max(0.0, std::min(next_look, kill_at) - clock());
            poll(events, 4, std::ceil(1000 * rest));
            wanted = !events[0].revents;
            signalfd_siginfo ended;
            if (events[1].revents) require(read(endings, &ended, sizeof ended) > 0, "wait");
            if (events[2].revents) output.pump();
            if (events[3].revents) errors.pump();
            note_output();
            if (clock() >= next_look) look();
        }
        wall = clock();
        tree.end();
        output.finish();
        errors.finish();
        note_output();
        return wanted;
    }

    void print_report() const {
        int status = WIFEXITED(tree.status) ? WEXITSTATUS(tree.status) : -WTERMSIG(tree.status);
        for (const Arrival& arrival : arrivals)
            dprintf(report, "arrival=%zu %f %f\n", arrival.offset, arrival.wall, arrival.cpu);
        dprintf(report,
                "stopped_for=%s\ncpu=%f\nwall=%f\nwaited=%f\nmemory=%.0f\nmemory_exact=%d\n"
                "output_cut=%d\nstatus=%d\n",
                stopped_for ? stopped_for : "", tree.cpu, wall, waited(), tree.memory,
                !tree.several, output.cut || errors.cut, status);
    }

private:
    struct Arrival {
        size_t offset;
        double wall, cpu;
    };

    const Settings& settings;
    double started;
    Tree tree;
    Stream output, errors;
    std::vector<Arrival> arrivals;
    const char* stopped_for = nullptr;
    double wall = 0, active = 0, kill_at = INFINITY;
    double last_look = 0, next_look = LOOK_EVERY, next_disk_look = DISK_EVERY;

    double clock() const { return now() - started; }
    double waited() const { return std::max(0.0, active - tree.cpu); }

    void note_output() {
        if (output.answer_size > settings.output) stop("output_limit", 0);
        if (!output.news) return;
        output.news = false;
        if (arrivals.size() == MOST_ARRIVALS) arrivals.pop_back();
        arrivals.push_back({output.size, clock(), tree.cpu});
    }

    void look() {
        double time = clock();
        clock_t effort = std::clock();
        tree.look();
        if (tree.active) active += time - last_look;
        last_look = time;
        if (tree.memory > settings.memory) stop("memout", 0);
        if (tree.tasks > settings.processes) stop("process_limit", 0);
        if (tree.cpu > settings.cpu) stop("timeout", settings.grace);
        if (time > std::min(settings.wall + waited(), settings.longest_wall))
            stop("wall_timeout", settings.grace);
        if (time >= next_disk_look) {
            if (folder_size(settings.folder) > settings.disk) stop("disk_limit", 0);
            next_disk_look = clock() + DISK_EVERY;
        }
        double cost = double(std::clock() - effort) / CLOCKS_PER_SEC;
        next_look = time + std::clamp(REST_PER_LOOK * cost, LOOK_EVERY, LONGEST_REST);
    }

    // The first limit that is passed gives the reason; a later one can only cut the grace short.
    void stop(const char* reason, double grace) {
        if (!stopped_for) {
            stopped_for = reason;
            if (grace > 0) tree.send(SIGTERM);
        }
        kill_at = std::min(kill_at, clock() + grace);
    }
};

[[noreturn]] void keep(const Settings& settings, int lifeline) {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    if (settings.namespaces) isolate(settings);
    prctl(PR_SET_DUMPABLE, 0);  // the run may not trace it, or open its descriptors
    Pipe output, errors;
    double started = now();
    pid_t first = fork();
    require(first >= 0, "start the program");
    if (!first) become_program(settings, output.to, errors.to);
    close(output.to);
    close(errors.to);
    Keeper keeper(settings, started, first, output.from, errors.from);
    if (keeper.watch(lifeline)) keeper.print_report();
    _exit(0);
}

// Waits for the keeper. SIGTERM, from hacklab or on its death, calls the run off.
void guard(pid_t keeper, int lifeline) {
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigaddset(&awaited, SIGTERM);
    while (!waitpid(keeper, nullptr, WNOHANG | WUNTRACED))
        if (sigwaitinfo(&awaited, nullptr) == SIGTERM) break;
    close(lifeline);
    Tree(keeper, false).end();
}

int main(int, char** words) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, nullptr);
    signal(SIGCHLD, SIG_DFL);
    report = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    const Settings settings{{words + 1}};
    fcntl(settings.output_file, F_SETFD, FD_CLOEXEC);
    fcntl(settings.errors_file, F_SETFD, FD_CLOEXEC);
    write_text("/proc/self/oom_score_adj", "1000");  // if memory runs out, hacklab is spared
    if (settings.namespaces) enter_namespaces();
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != settings.parent) return 1;

    Pipe lifeline;
    pid_t keeper = fork();
    require(keeper >= 0, "start the keeper");
    if (!keeper) {
        close(lifeline.to);
        keep(settings, lifeline.from);
    }
    guard(keeper, lifeline.to);
}
