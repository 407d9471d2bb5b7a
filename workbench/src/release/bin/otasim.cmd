@echo off
rem Runs otasim from an unpacked release. It needs Java 17 or later, on the PATH or in JAVA_HOME.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+IgnoreUnrecognizedVMOptions -XX:+UseSerialGC -XX:InlineSmallCode=500 -XX:FreqInlineSize=80 -XX:Tier4InvocationThreshold=30000 -XX:Tier4MinInvocationThreshold=3000 -XX:Tier4CompileThreshold=100000 -XX:Tier4BackEdgeThreshold=300000 %JAVA_OPTS% -jar "%~dp0..\otasim.jar" %*
exit /b %ERRORLEVEL%
