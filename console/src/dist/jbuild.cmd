@echo off
rem Runs jbuild from an unpacked package. Commands need a POSIX sh on the PATH, such as Git's.
setlocal
set "JBUILD_JAVA=java"
if defined JAVA_HOME set "JBUILD_JAVA=%JAVA_HOME%\bin\java"
"%JBUILD_JAVA%" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 %JBUILD_JAVA_OPTS% -jar "%~dp0..\lib\jbuild.jar" %*
exit /b %ERRORLEVEL%
