Attribute VB_Name = "Bridge"
' Carries one call to Python and its result back.
' Nothing here reads an opened workbook's settings, name or folder.
Option Explicit
Option Private Module

Private Const SERVER As String = "xlreliab.hosts.excel.server"
Private Const LONG_RANGE As Long = 4096
Private Const SECONDS_OF_REST As Long = 60

Private libraryLoaded As Boolean
Private startFault As String
Private failedAt As Date
Private userWasTold As Boolean

' The value of a worksheet function. Any fault is a real error value.
Public Function CallFunction(ByVal functionName As String, ByVal args As Variant) As Variant
    Dim python As Object, result As Variant
    On Error GoTo failed
    If Not Recalled(functionName, args, result) Then
        Set python = Connection()
        If python Is Nothing Then
            result = NoPython(functionName)
        Else
            result = WithErrors(python.CallUDF(SERVER, "compute", Array(functionName, args)))
            If IsArray(result) Then Remember functionName, args, result
        End If
    End If
    CallFunction = result
    Exit Function
failed:
    ForgetIfEnded Err.Number
    CallFunction = CVErr(xlErrValue)
End Function

' The steps that a ribbon command should take. Pressing a button always tries Python again.
Public Function CallCommand(ByVal commandName As String, ByVal subject As Variant) As Variant
    Dim python As Object
    startFault = ""
    Set python = Connection()
    If python Is Nothing Then Err.Raise vbObjectError + 1, "xlreliab", startFault
    CallCommand = python.CallUDF(SERVER, "command", Array(commandName, Language(), subject))
End Function

' What an argument holds. Value2 gives dates and money as the plain numbers that are stored.
Public Function CellValues(Optional ByVal argument As Variant) As Variant
    If IsMissing(argument) Then
        CellValues = Empty
    ElseIf Not IsObject(argument) Then
        CellValues = argument
    ElseIf argument.Areas.Count > 1 Then
        ' Value2 would drop every area but the first.
        CellValues = CVErr(xlErrRef)
    ElseIf argument.Rows.Count > LONG_RANGE Then
        CellValues = UsedPart(argument, LONG_RANGE).Value2
    Else
        CellValues = argument.Value2
    End If
End Function

' A whole column without the million blank rows at its end.
Public Function UsedPart(ByVal area As Range, ByVal leastRows As Long) As Range
    Dim used As Range, rowCount As Long
    Set used = area.Worksheet.UsedRange
    rowCount = used.Row + used.Rows.Count - area.Row
    If rowCount < leastRows Then rowCount = leastRows
    If rowCount > area.Rows.Count Then rowCount = area.Rows.Count
    Set UsedPart = area.Resize(rowCount, area.Columns.Count)
End Function

' VBA source is ASCII, so other letters are written as ~ and four hexadecimal digits.
Public Function Unescaped(ByVal escaped As String) As String
    Dim parts() As String, i As Long
    parts = Split(escaped, "~")
    For i = 1 To UBound(parts)
        parts(i) = ChrW(CLng("&H" & Left$(parts(i), 4))) & Mid$(parts(i), 5)
    Next i
    Unescaped = Join(parts, "")
End Function

' xlwings keeps one Python for each command line, and starts it again if it has ended.
Private Function Connection() As Object
    Dim answer As Variant
    If startFault <> "" Then
        If DateDiff("s", failedAt, Now) < SECONDS_OF_REST Then Exit Function
    End If
    If Not libraryLoaded Then libraryLoaded = (LoadLibrary(LibraryFolder() & "\" & XLPyDLLName) <> 0)
    If Not libraryLoaded Then
        NoteFault NoLibraryText() & LibraryFolder() & "\" & XLPyDLLName
    ElseIf XLPyDLLActivateAuto(answer, PythonCommand(), 1) <> 0 Then
        NoteFault CStr(answer)
    Else
        startFault = ""
        Set Connection = answer
    End If
End Function

' The DLL knows only one of the errors by which COM tells that a server has ended.
Private Sub ForgetIfEnded(ByVal fault As Long)
    Dim unused As Variant
    Select Case fault
        Case &H80010007, &H80010012, &H80010108, &H800706BE, &H800706BF
            XLPyDLLActivateAuto unused, PythonCommand(), -1
    End Select
End Sub

Private Sub NoteFault(ByVal cause As String)
    startFault = NoPythonText() & vbCrLf & vbCrLf & cause
    failedAt = Now
End Sub

Private Function NoPython(ByVal functionName As String) As Variant
    If Not userWasTold Then
        userWasTold = True
        MsgBox startFault, vbExclamation, TitleText()
    End If
    If functionName = "RELIAB_EXPLAIN" Then
        NoPython = Array(ErrorText(), Left$(startFault, 255))
    Else
        NoPython = CVErr(xlErrValue)
    End If
End Function

' Python cannot return an error value, so it sends Chr(1) and the error's number.
Private Function WithErrors(ByVal result As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(result) Then
        result = AsCell(result)
    ElseIf HasColumns(result) Then
        For i = LBound(result, 1) To UBound(result, 1)
            For j = LBound(result, 2) To UBound(result, 2)
                If VarType(result(i, j)) = vbString Then result(i, j) = AsCell(result(i, j))
            Next j
        Next i
    Else
        For i = LBound(result) To UBound(result)
            result(i) = AsCell(result(i))
        Next i
    End If
    WithErrors = result
End Function

Private Function AsCell(ByVal item As Variant) As Variant
    AsCell = item
    If VarType(item) = vbString Then
        If Left$(item, 1) = Chr$(1) Then AsCell = CVErr(CLng(Mid$(item, 2)))
    End If
End Function

Public Function HasColumns(ByRef table As Variant) As Boolean
    On Error Resume Next
    HasColumns = (UBound(table, 2) >= LBound(table, 2))
End Function
