@echo off
rem Starts shica with the settings in native-config. JAVA_HOME picks the Java, and SHICA_OPTS adds JVM flags.
setlocal
set "CONFIG=%~dp0..\native-config"
set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"

set "VERSION=0"
for /f "tokens=3" %%v in ('call "%JAVA%" -version 2^>^&1 ^| findstr /c:" version "') do set "VERSION=%%~v"
for /f "delims=.-+" %%v in ("%VERSION%") do set "MAJOR=%%v"
if %MAJOR% LSS 17 (
  echo shica: Java 17 or newer was not found. Install it, or set JAVA_HOME. 1>&2
  exit /b 1
)
for /l %%v in (17,1,%MAJOR%) do if exist "%CONFIG%\jdk-%%v.options" set "OPTIONS=%CONFIG%\jdk-%%v.options"
for /f "usebackq eol=# delims=" %%s in ("%CONFIG%\environment") do set "%%s"

set COMMAND_OPTIONS="@%CONFIG%\command.options"
if "%~1"=="bench" set COMMAND_OPTIONS=
"%JAVA%" "@%CONFIG%\jvm.options" "@%OPTIONS%" %COMMAND_OPTIONS% %SHICA_OPTS% -jar "%~dp0..\lib\shica-cli.jar" %*
exit /b %ERRORLEVEL%
