@echo off
rem Starts Quiver. QUIVER_OPTS adds JVM flags, such as -Xmx8g.
setlocal
set "QUIVER_JAVA=java"
if defined JAVA_HOME if exist "%JAVA_HOME%\bin\java.exe" set "QUIVER_JAVA=%JAVA_HOME%\bin\java.exe"

"%QUIVER_JAVA%" -version 2>&1 | findstr /r /c:"version .2[5-9]" /c:"version .[3-9][0-9]" >nul
if errorlevel 1 (
  echo quiver: no JDK 25 or later was found; install one, or set JAVA_HOME to its folder. 1>&2
  exit /b 1
)

"%QUIVER_JAVA%" -XX:+UseParallelGC -XX:-UseAdaptiveSizePolicy -XX:MaxTenuringThreshold=1 -XX:InitialRAMPercentage=20 -XX:MaxRAMPercentage=60 -XX:MetaspaceSize=128m -XX:-UsePerfData -Xlog:disable ^
  --sun-misc-unsafe-memory-access=allow "@%~dp0..\libexec\jit.flags" %QUIVER_OPTS% -jar "%~dp0..\lib\quiver.jar" %*
exit /b %ERRORLEVEL%
