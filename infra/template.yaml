AWSTemplateFormatVersion: "2010-09-09"
Description: Mechinot Match. Create and update this stack with `mechinot deploy`.

Parameters:
  CodeBucket:
    Type: String
    Description: The bucket that holds the Lambda zip.
  CodeKey:
    Type: String
    Description: The key of the Lambda zip.
  # It is named from outside, because its CORS rule needs the site's address, and the site's
  # security policy needs its address.
  DataBucketName:
    Type: String
    Description: A name for the data bucket. Never change it.
    AllowedPattern: "[a-z0-9][a-z0-9-]{1,61}[a-z0-9]"
  DomainName:
    Type: String
    Default: ""
    Description: The site's own domain, if it has one.
  CertificateArn:
    Type: String
    Default: ""
    Description: That domain's certificate, in us-east-1.
  MailSender:
    Type: String
    Default: ""
    Description: An address that SES has verified in this region. Without one, no mail is sent.
  SmsService:
    Type: String
    Default: ""
    AllowedValues: ["", sns, gateway]
    Description: How texts are sent. Without one, none is.
  SmsGateway:
    Type: String
    Default: ""
    NoEcho: true
    Description: The gateway's description with its secrets, as `mechinot deploy` encodes it.
  AlarmEmail:
    Type: String
    Default: ""
    Description: Who hears of the alarms.
  ApiMemory:
    Type: Number
    Default: 1769 # one whole core
    MinValue: 512
    Description: The API function's memory, in MB.
  MatcherMemory:
    Type: Number
    Default: 3008
    MinValue: 512
    Description: The matcher's memory, in MB.
  WebAclArn:
    Type: String
    Default: ""
    Description: A firewall for CloudFront, from firewall.yaml. It closes the API's own address.

Conditions:
  HasDomain: !And [!Not [!Equals [!Ref DomainName, ""]], !Not [!Equals [!Ref CertificateArn, ""]]]
  SendsMail: !Not [!Equals [!Ref MailSender, ""]]
  SendsTexts: !Not [!Equals [!Ref SmsService, ""]]
  TextsBySns: !Equals [!Ref SmsService, sns]
  TextsByGateway: !Equals [!Ref SmsService, gateway]
  HasFirewall: !Not [!Equals [!Ref WebAclArn, ""]]
  HasAlarmEmail: !Not [!Equals [!Ref AlarmEmail, ""]]

Resources:
  # Storage

  DataBucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BucketName: !Ref DataBucketName
      VersioningConfiguration:
        Status: Enabled
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - ServerSideEncryptionByDefault:
              SSEAlgorithm: AES256
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      CorsConfiguration:
        CorsRules:
          - AllowedMethods: [POST]
            AllowedOrigins:
              - !Sub https://${Distribution.DomainName}
              - !If [HasDomain, !Sub "https://${DomainName}", !Ref AWS::NoValue]
      LifecycleConfiguration:
        Rules:
          # In a versioned bucket, expiry only hides an object. The other two settings remove it.
          - Id: expire-inbox
            Status: Enabled
            Prefix: inbox/
            ExpirationInDays: 7
            NoncurrentVersionExpiration:
              NoncurrentDays: 1
          # Nothing reads an old version. They are kept to undo a bad write by hand.
          - Id: expire-old-versions
            Status: Enabled
            Prefix: seasons/
            ExpiredObjectDeleteMarker: true
            NoncurrentVersionExpiration:
              NoncurrentDays: 7
          - Id: sweep-inbox
            Status: Enabled
            Prefix: inbox/
            ExpiredObjectDeleteMarker: true

  DataBucketPolicy:
    Type: AWS::S3::BucketPolicy
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      Bucket: !Ref DataBucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Sid: TlsOnly
            Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt DataBucket.Arn, !Sub "${DataBucket.Arn}/*"]
            Condition:
              Bool:
                aws:SecureTransport: "false"

  SiteBucket:
    Type: AWS::S3::Bucket
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - ServerSideEncryptionByDefault:
              SSEAlgorithm: AES256
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true

  SiteBucketPolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref SiteBucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Sid: TlsOnly
            Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt SiteBucket.Arn, !Sub "${SiteBucket.Arn}/*"]
            Condition:
              Bool:
                aws:SecureTransport: "false"
          # Without ListBucket a missing season.json would be a 403, not the 404 of "no season yet".
          - Sid: CloudFrontReads
            Effect: Allow
            Principal:
              Service: cloudfront.amazonaws.com
            Action: [s3:GetObject, s3:ListBucket]
            Resource: [!GetAtt SiteBucket.Arn, !Sub "${SiteBucket.Arn}/*"]
            Condition:
              StringEquals:
                AWS:SourceArn: !Sub arn:${AWS::Partition}:cloudfront::${AWS::AccountId}:distribution/${Distribution}

  # The site. CloudFront's names are global, so each holds the region.

  OriginAccessControl:
    Type: AWS::CloudFront::OriginAccessControl
    Properties:
      OriginAccessControlConfig:
        Name: !Sub ${AWS::StackName}-${AWS::Region}
        OriginAccessControlOriginType: s3
        SigningBehavior: always
        SigningProtocol: sigv4

  # Each file's own Cache-Control decides, so a deployment needs no invalidation.
  CachePolicy:
    Type: AWS::CloudFront::CachePolicy
    Properties:
      CachePolicyConfig:
        Name: !Sub ${AWS::StackName}-${AWS::Region}
        MinTTL: 0
        DefaultTTL: 0
        MaxTTL: 31536000
        ParametersInCacheKeyAndForwardedToOrigin:
          EnableAcceptEncodingBrotli: true
          EnableAcceptEncodingGzip: true
          CookiesConfig:
            CookieBehavior: none
          HeadersConfig:
            HeaderBehavior: none
          QueryStringsConfig:
            QueryStringBehavior: none

  # The local stack serves all but HSTS, from site_build/headers.py. A test compares the two.
  SecurityHeaders:
    Type: AWS::CloudFront::ResponseHeadersPolicy
    Properties:
      ResponseHeadersPolicyConfig:
        Name: !Sub ${AWS::StackName}-${AWS::Region}
        SecurityHeadersConfig:
          ContentSecurityPolicy:
            Override: true
            ContentSecurityPolicy: !Sub >-
              default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:;
              connect-src 'self' https://${DataBucketName}.s3.${AWS::Region}.${AWS::URLSuffix};
              base-uri 'none'; form-action 'none'; frame-ancestors 'none'
          ContentTypeOptions:
            Override: true
          ReferrerPolicy:
            Override: true
            ReferrerPolicy: no-referrer
          StrictTransportSecurity:
            Override: true
            AccessControlMaxAgeSec: 31536000

  # DefaultRootObject covers only the root, and S3 has no object for a folder. A custom error page
  # would replace the API's own 404s too, so this function has to know the site's pages.
  LanguageHome:
    Type: AWS::CloudFront::Function
    Properties:
      Name: !Sub ${AWS::StackName}-${AWS::Region}
      AutoPublish: true
      FunctionConfig:
        Comment: Sends /he and /en to their home pages, and a wrong address to our own page.
        Runtime: cloudfront-js-2.0
      FunctionCode: |
        var PAGES = `index programs how truth questions guide privacy accessibility register lost
          rank result program editor applicants messages program-result team council
          council-candidates council-programs council-market
          council-announcements council-outbox council-day
          council-runs council-seats council-years council-records council-members
          council-pages council-settings council-words council-new
          answers application about program-page
          help-council-calls help-council-candidates help-council-files help-council-mail
          help-council-match help-council-programs help-council-records help-council-repairs
          help-council-runs help-council-seats help-council-set-up help-council-start
          help-council-words help-program-files help-program-messages help-program-report
          help-program-result help-program-team help-program-visits help-program-workspace`.split(/\s+/);
        var FILES = /^\/(|index\.html|season\.json|assets\/.+|(words|marked)\/.+\.js|pictures\/.+\.webp|schemas\/\w+\.json)$/;

        function handler(event) {
          var uri = event.request.uri;
          var folder = uri.match(/^\/(he|en)\/?$/);
          var page = uri.match(/^\/(?:he|en)\/(.+)\.html$/);
          if (!(page ? PAGES.includes(page[1]) : FILES.test(uri))) {
            event.request.uri = "/not-found.html";
          }
          if (!folder) return event.request;
          return {
            statusCode: 302,
            statusDescription: "Found",
            headers: { location: { value: "/" + folder[1] + "/index.html" } }
          };
        }

  Distribution:
    Type: AWS::CloudFront::Distribution
    Properties:
      DistributionConfig:
        Enabled: true
        Comment: !Ref AWS::StackName
        DefaultRootObject: index.html
        HttpVersion: http2and3
        PriceClass: PriceClass_100 # Israel is in it
        WebACLId: !If [HasFirewall, !Ref WebAclArn, !Ref AWS::NoValue]
        Aliases: !If [HasDomain, [!Ref DomainName], !Ref AWS::NoValue]
        ViewerCertificate: !If
          - HasDomain
          - AcmCertificateArn: !Ref CertificateArn
            MinimumProtocolVersion: TLSv1.2_2021
            SslSupportMethod: sni-only
          - CloudFrontDefaultCertificate: true
        Origins:
          - Id: site
            DomainName: !GetAtt SiteBucket.RegionalDomainName
            OriginAccessControlId: !GetAtt OriginAccessControl.Id
            S3OriginConfig:
              OriginAccessIdentity: ""
          - Id: api
            DomainName: !Sub ${HttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}
            CustomOriginConfig:
              OriginProtocolPolicy: https-only
              OriginSSLProtocols: [TLSv1.2]
            # The stack's id ends in a random UUID, which only this account can read.
            OriginCustomHeaders:
              - { HeaderName: x-origin-key, HeaderValue: !Ref AWS::StackId }
        DefaultCacheBehavior:
          TargetOriginId: site
          ViewerProtocolPolicy: redirect-to-https
          Compress: true
          CachePolicyId: !Ref CachePolicy
          ResponseHeadersPolicyId: !Ref SecurityHeaders
          FunctionAssociations:
            - { EventType: viewer-request, FunctionARN: !GetAtt LanguageHome.FunctionARN }
        CacheBehaviors:
          - PathPattern: /api/*
            TargetOriginId: api
            ViewerProtocolPolicy: https-only
            AllowedMethods: [GET, HEAD, OPTIONS, PUT, PATCH, POST, DELETE]
            CachePolicyId: 4135ea2d-6df8-44a3-9df3-4b5a84be39ad # AWS's CachingDisabled
            OriginRequestPolicyId: b689b0a8-53d0-40ab-baf2-68738e2966ac # AllViewerExceptHostHeader
            ResponseHeadersPolicyId: !Ref SecurityHeaders
        # By default these errors are cached for ten seconds, and shown to whoever asks next.
        CustomErrorResponses:
          - { ErrorCode: 404, ErrorCachingMinTTL: 0 }
          - { ErrorCode: 500, ErrorCachingMinTTL: 0 }
          - { ErrorCode: 502, ErrorCachingMinTTL: 0 }
          - { ErrorCode: 503, ErrorCachingMinTTL: 0 }
          - { ErrorCode: 504, ErrorCachingMinTTL: 0 }

  # The API

  HttpApi:
    Type: AWS::ApiGatewayV2::Api
    Properties:
      Name: !Ref AWS::StackName
      ProtocolType: HTTP

  Integration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref HttpApi
      IntegrationType: AWS_PROXY
      IntegrationUri: !GetAtt ApiFunction.Arn
      PayloadFormatVersion: "2.0"

  Route:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref HttpApi
      RouteKey: ANY /api/{proxy+}
      Target: !Sub integrations/${Integration}

  # These need no link. Throttled apart, a flood of them cannot crowd out rankings.
  VisitorReadRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref HttpApi
      RouteKey: ANY /api/visitor/{proxy+}
      Target: !Sub integrations/${Integration}
  VisitorRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref HttpApi
      RouteKey: POST /api/visitor/{proxy+}
      Target: !Sub integrations/${Integration}

  Stage:
    Type: AWS::ApiGatewayV2::Stage
    DependsOn: [VisitorRoute, VisitorReadRoute]
    Properties:
      ApiId: !Ref HttpApi
      StageName: $default
      AutoDeploy: true
      DefaultRouteSettings:
        ThrottlingRateLimit: 200
        ThrottlingBurstLimit: 500
      # No metric counts throttled requests alone. This log holds no address, path or token.
      AccessLogSettings:
        DestinationArn: !GetAtt RequestLogs.Arn
        Format: '{"id":"$context.requestId","route":"$context.routeKey","status":"$context.status"}'
      RouteSettings:
        ANY /api/visitor/{proxy+}:
          ThrottlingRateLimit: 20
          ThrottlingBurstLimit: 100
        POST /api/visitor/{proxy+}:
          ThrottlingRateLimit: 5
          ThrottlingBurstLimit: 40

  ApiPermission:
    Type: AWS::Lambda::Permission
    Properties:
      FunctionName: !Ref ApiFunction
      Action: lambda:InvokeFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${HttpApi}/*

  # The functions. A new account is refused reserved concurrency, and more than 3,008 MB.

  ApiFunction:
    Type: AWS::Lambda::Function
    Properties:
      FunctionName: !Sub ${AWS::StackName}-api
      Handler: matcher_lambda.handlers.api
      Runtime: python3.13
      Architectures: [x86_64]
      Code:
        S3Bucket: !Ref CodeBucket
        S3Key: !Ref CodeKey
      Role: !GetAtt ApiRole.Arn
      MemorySize: !Ref ApiMemory
      Timeout: 60 # it may finish a change after the HTTP API has given up, at 30 s
      LoggingConfig:
        LogGroup: !Ref ApiLogs
      Environment:
        Variables:
          DATA_BUCKET: !Ref DataBucket
          SITE_BUCKET: !Ref SiteBucket
          SITE_URL: !If [HasDomain, !Sub "https://${DomainName}", !Sub "https://${Distribution.DomainName}"]
          MATCHER_FUNCTION: !Ref MatcherFunction
          ORIGIN_KEY: !If [HasFirewall, !Ref AWS::StackId, !Ref AWS::NoValue]
          MAIL_SENDER: !If [SendsMail, !Ref MailSender, !Ref AWS::NoValue]
          MAIL_CONFIGURATION: !If [SendsMail, !Ref MailConfiguration, !Ref AWS::NoValue]
          SMS_SERVICE: !If [SendsTexts, !Ref SmsService, !Ref AWS::NoValue]

  MatcherFunction:
    Type: AWS::Lambda::Function
    Properties:
      FunctionName: !Sub ${AWS::StackName}-matcher
      Handler: matcher_lambda.handlers.matcher
      Runtime: python3.13
      Architectures: [x86_64]
      Code:
        S3Bucket: !Ref CodeBucket
        S3Key: !Ref CodeKey
      Role: !GetAtt MatcherRole.Arn
      MemorySize: !Ref MatcherMemory
      Timeout: 900
      LoggingConfig:
        LogGroup: !Ref MatcherLogs
      Environment:
        Variables:
          DATA_BUCKET: !Ref DataBucket
          SITE_BUCKET: !Ref SiteBucket
          SITE_URL: !If [HasDomain, !Sub "https://${DomainName}", !Sub "https://${Distribution.DomainName}"]
          MATCHER_FUNCTION: !Sub ${AWS::StackName}-matcher
          MAIL_SENDER: !If [SendsMail, !Ref MailSender, !Ref AWS::NoValue]
          MAIL_CONFIGURATION: !If [SendsMail, !Ref MailConfiguration, !Ref AWS::NoValue]
          SMS_SERVICE: !If [SendsTexts, !Ref SmsService, !Ref AWS::NoValue]
          SMS_GATEWAY: !If [TextsByGateway, !Ref SmsGateway, !Ref AWS::NoValue]

  # A tick that is lost is made up for by the next, so none is tried again.
  Clock:
    Type: AWS::Scheduler::Schedule
    Properties:
      ScheduleExpression: rate(1 minute)
      FlexibleTimeWindow:
        Mode: "OFF"
      Target:
        Arn: !GetAtt MatcherFunction.Arn
        RoleArn: !GetAtt ClockRole.Arn
        Input: '{"tick": true}'
        RetryPolicy:
          MaximumRetryAttempts: 0
  ClockRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: scheduler.amazonaws.com
            Action: sts:AssumeRole
            Condition:
              StringEquals:
                aws:SourceAccount: !Ref AWS::AccountId
      Policies:
        - PolicyName: clock
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: lambda:InvokeFunction
                Resource: !GetAtt MatcherFunction.Arn

  # The API can erase nothing of a season, can write no run and no result, and can send nothing.
  ApiRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      ManagedPolicyArns: [!Ref BothFunctionsPolicy]
      Policies:
        - PolicyName: api
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject]
                Resource: !Sub ${DataBucket.Arn}/deployment/*
              - Effect: Deny
                Action: s3:PutObject
                Resource:
                  - !Sub ${DataBucket.Arn}/seasons/*/runs/*
                  - !Sub ${DataBucket.Arn}/seasons/*/releases/*
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt ApiLogs.Arn

  # The matcher cannot read the key behind the council's links, nor change its members.
  MatcherRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      ManagedPolicyArns: [!Ref BothFunctionsPolicy]
      Policies:
        - PolicyName: matcher
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject]
                Resource: !Sub ${DataBucket.Arn}/deployment/current.json
              - Effect: Allow
                Action: s3:ListBucketVersions
                Resource: !GetAtt DataBucket.Arn
              - Effect: Allow
                Action: [s3:DeleteObject, s3:DeleteObjectVersion]
                Resource: [!Sub "${DataBucket.Arn}/seasons/*", !Sub "${DataBucket.Arn}/inbox/*"]
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt MatcherLogs.Arn
              # SES may check the sender's domain, a recipient's identity or a configuration set, so it
              # is the From address that narrows this.
              - !If
                - SendsMail
                - Effect: Allow
                  Action: [ses:SendEmail, ses:SendRawEmail]
                  Resource:
                    - !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:identity/*
                    - !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:configuration-set/*
                  Condition:
                    StringEquals:
                      ses:FromAddress: !Ref MailSender
                - !Ref AWS::NoValue
              # A phone is no resource, so all that is one is left out.
              - !If
                - TextsBySns
                - Effect: Allow
                  Action: sns:Publish
                  NotResource: !Sub arn:${AWS::Partition}:sns:*:*:*
                - !Ref AWS::NoValue

  BothFunctionsPolicy:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          # With no condition on the prefix, so that a missing key is a 404 and not a 403.
          - Effect: Allow
            Action: s3:ListBucket
            Resource: !GetAtt DataBucket.Arn
          - Effect: Allow
            Action: [s3:GetObject, s3:PutObject]
            Resource: [!Sub "${DataBucket.Arn}/seasons/*", !Sub "${DataBucket.Arn}/inbox/*"]
          - Effect: Allow
            Action: [s3:PutObject, s3:DeleteObject]
            Resource:
              - !Sub ${SiteBucket.Arn}/season.json
              - !Sub ${SiteBucket.Arn}/pictures/*.webp
              - !Sub ${SiteBucket.Arn}/words/*.js
          - Effect: Allow
            Action: lambda:InvokeFunction
            Resource: !Sub arn:${AWS::Partition}:lambda:${AWS::Region}:${AWS::AccountId}:function:${AWS::StackName}-matcher

  # Bounces and complaints go from SES through a topic to the matcher.
  MailConfiguration:
    Type: AWS::SES::ConfigurationSet
    Condition: SendsMail
    Properties:
      Name: !Ref AWS::StackName
  MailReports:
    Type: AWS::SNS::Topic
    Condition: SendsMail
  MailReportsPolicy:
    Type: AWS::SNS::TopicPolicy
    Condition: SendsMail
    Properties:
      Topics: [!Ref MailReports]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: ses.amazonaws.com
            Action: sns:Publish
            Resource: !Ref MailReports
            Condition:
              StringEquals:
                AWS:SourceAccount: !Ref AWS::AccountId
  MailReportsSource:
    Type: AWS::SES::ConfigurationSetEventDestination
    Condition: SendsMail
    DependsOn: MailReportsPolicy
    Properties:
      ConfigurationSetName: !Ref MailConfiguration
      EventDestination:
        Name: bounces
        Enabled: true
        MatchingEventTypes: [bounce, complaint]
        SnsDestination:
          TopicARN: !Ref MailReports
  MailReportsSubscription:
    Type: AWS::SNS::Subscription
    Condition: SendsMail
    Properties:
      TopicArn: !Ref MailReports
      Protocol: lambda
      Endpoint: !GetAtt MatcherFunction.Arn
  MailReportsPermission:
    Type: AWS::Lambda::Permission
    Condition: SendsMail
    Properties:
      FunctionName: !Ref MatcherFunction
      Action: lambda:InvokeFunction
      Principal: sns.amazonaws.com
      SourceArn: !Ref MailReports
  # Logs and alarms. An account's first ten alarms are free.
  RequestLogs:
    Type: AWS::Logs::LogGroup
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      RetentionInDays: 90

  ApiLogs:
    Type: AWS::Logs::LogGroup
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      RetentionInDays: 90

  MatcherLogs:
    Type: AWS::Logs::LogGroup
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      RetentionInDays: 90

  Alarms:
    Type: AWS::SNS::Topic

  AlarmSubscription:
    Type: AWS::SNS::Subscription
    Condition: HasAlarmEmail
    Properties:
      TopicArn: !Ref Alarms
      Protocol: email
      Endpoint: !Ref AlarmEmail

  FailedJobs:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref MatcherLogs
      FilterPattern: '"Job failed"'
      MetricTransformations:
        - MetricNamespace: !Sub MechinotMatch/${AWS::StackName}
          MetricName: FailedJobs
          MetricValue: "1"

  FailedJobsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A job has failed. The council's pages say why, and can resume it.
      Namespace: !Sub MechinotMatch/${AWS::StackName}
      MetricName: FailedJobs
      Statistic: Sum
      Period: 60
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  CrashedJobsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The matcher crashed, or ran out of time or memory. Lambda tries twice more.
      Namespace: AWS/Lambda
      MetricName: Errors
      Dimensions:
        - { Name: FunctionName, Value: !Ref MatcherFunction }
      Statistic: Sum
      Period: 60
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  ApiErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Requests are failing, so people may be unable to submit.
      Namespace: AWS/ApiGateway
      MetricName: 5xx
      Dimensions:
        - { Name: ApiId, Value: !Ref HttpApi }
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 10
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
  ThrottledRequests:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref RequestLogs
      FilterPattern: '{ $.status = "429" }'
      MetricTransformations:
        - MetricNamespace: !Sub MechinotMatch/${AWS::StackName}
          MetricName: ThrottledRequests
          MetricValue: "1"
  ThrottledRequestsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Requests are being turned away as too many. Near a deadline, consider extending it.
      Namespace: !Sub MechinotMatch/${AWS::StackName}
      MetricName: ThrottledRequests
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 20
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
  ThrottledFunctionAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda is refusing to run the API, since the account runs too many functions at once.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions:
        - { Name: FunctionName, Value: !Ref ApiFunction }
      Statistic: Sum
      Period: 60
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
  UnsentByMatcher:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref MatcherLogs
      FilterPattern: '"An e-mail was not sent"'
      MetricTransformations:
        - MetricNamespace: !Sub MechinotMatch/${AWS::StackName}
          MetricName: UnsentMail
          MetricValue: "1"
  UnsentMailAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Mail is not going out. The council's Outbox page names who was not reached.
      Namespace: !Sub MechinotMatch/${AWS::StackName}
      MetricName: UnsentMail
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 4
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
  BounceRateAlarm:
    Type: AWS::CloudWatch::Alarm
    Condition: SendsMail
    Properties:
      AlarmDescription: Over 4% of mail bounces. SES reviews the account at 5%, and may pause it at 10%.
      Namespace: AWS/SES
      MetricName: Reputation.BounceRate
      Statistic: Maximum
      Period: 3600
      EvaluationPeriods: 1
      Threshold: 0.04
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
  ComplaintRateAlarm:
    Type: AWS::CloudWatch::Alarm
    Condition: SendsMail
    Properties:
      AlarmDescription: Over 0.08% of mail is reported as spam. SES reviews the account at 0.1%.
      Namespace: AWS/SES
      MetricName: Reputation.ComplaintRate
      Statistic: Maximum
      Period: 3600
      EvaluationPeriods: 1
      Threshold: 0.0008
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

Outputs:
  SiteUrl:
    Value: !If [HasDomain, !Sub "https://${DomainName}", !Sub "https://${Distribution.DomainName}"]
  DistributionDomain:
    Description: Where the site's own domain must point.
    Value: !GetAtt Distribution.DomainName
  DataBucket:
    Value: !Ref DataBucket
  SiteBucket:
    Value: !Ref SiteBucket
  AlarmTopic:
    Value: !Ref Alarms
