/* Runs the program in LATSIZE_EXE with these arguments, and ends with its status.
 * Wine 8 may crash while it takes down a process that has had threads, after that has given Windows its status. */
#include <stdlib.h>
#include <windows.h>

int main(void) {
    STARTUPINFOW start = {.cb = sizeof start};
    PROCESS_INFORMATION child;
    DWORD status = 99;
    if (CreateProcessW(_wgetenv(L"LATSIZE_EXE"), GetCommandLineW(), NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) {
        WaitForSingleObject(child.hProcess, INFINITE);
        GetExitCodeProcess(child.hProcess, &status);
    }
    return (int)status;
}
