@echo off
rem Any Python can start the installer, which then looks for one that suits.
setlocal
set "PYTHONHOME="
set "PYTHONPATH="
set "INSTALLER=%~dp0files\installer.py"
if not exist "%INSTALLER%" goto packed
set "FOUND="
call :try py
call :try python
for %%V in (@FOLDERS@) do call :try "%LOCALAPPDATA%\Programs\Python\%%V\python.exe"
for %%V in (@FOLDERS@) do call :try "%ProgramFiles%\%%V\python.exe"
if not defined FOUND goto absent
%FOUND% -I "%INSTALLER%" @ACTION@
exit /b %ERRORLEVEL%

:try
if defined FOUND exit /b
%1 -I -c "import sys; sys.exit(sys.version_info < (3, 7))" >nul 2>&1
if "%ERRORLEVEL%"=="0" set FOUND=%1
exit /b

:packed
chcp 866 >nul
echo Unpack the zip file first: right-click it, and choose Extract All.
echo Сначала распакуйте архив: щёлкните его правой кнопкой и выберите "Извлечь все".
pause
exit /b 1

:absent
chcp 866 >nul
echo Python was not found. Install Python @PYTHONS@, and try again.
echo Python не найден. Установите Python @PYTHONS@ и повторите.
echo https://www.python.org/downloads/windows/ : Windows installer (64-bit)
echo README.txt has the details. / Подробности в файле README.txt.
pause
exit /b 1
